package hritdcs

// ConvertOptions chooses what becomes of a message's data in [Block.DOMSAT] and
// [Block.DAMSNT]. Legacy records have no parity bits, and are not affected.
type ConvertOptions struct {
	// StripParity clears the parity bits in DAMS-NT, as DOMSAT always does.
	StripParity bool
	// MarkParity puts $ in place of each byte with bad parity, and marks the
	// record even where NOAA did not flag the message.
	MarkParity bool
}

// DOMSAT gives a message or a legacy record as a DOMSAT record, and false for
// other blocks. The mapping is that of OpenDCS: the time is the carrier's start,
// numbers are cut and not rounded, and every data byte loses its top bit.
func (b Block) DOMSAT(opts ConvertOptions) (DOMSAT, bool) {
	if b.Kind == LegacyBlock {
		return b.Legacy.DOMSAT, true
	}
	if b.Kind != MessageBlock {
		return DOMSAT{}, false
	}
	m := &b.Message
	d := DOMSAT{
		Address: m.Address, Time: wholeSecond(m.Start), Failure: FailureNone, Reception: m.reception(),
		Channel: m.Channel, Source: m.Source,
	}
	if m.Spacecraft != SpacecraftTest {
		d.Spacecraft = m.Spacecraft.lettered()
	}
	opts.StripParity = true
	var faulty bool
	if d.Data, faulty = m.convertData(opts); faulty {
		d.Failure = FailureParity
	}
	return d, true
}

// DAMSNT gives a block as a DAMS-NT record from slot 0, with all the times and
// statistics that it has. It is false for an [Other], and for a legacy record
// that is a status report. With no options, Data is the block's own.
func (b Block) DAMSNT(opts ConvertOptions) (DAMSNT, bool) {
	switch b.Kind {
	case MessageBlock:
		return b.Message.damsnt(opts), true
	case MissedBlock:
		m := &b.Missed
		return DAMSNT{
			Kind: DAMSNTMissed, Channel: m.Channel, Spacecraft: m.Spacecraft.lettered(), Baud: m.Rate.damsntBaud(),
			Address: m.Address, Start: m.Start, End: m.End,
		}, true
	case LegacyBlock:
		if b.Legacy.isMessage() {
			return b.Legacy.damsnt(), true
		}
	}
	return DAMSNT{}, false
}

func (m *Message) damsnt(opts ConvertOptions) DAMSNT {
	d := DAMSNT{
		Channel: m.Channel, Spacecraft: m.Spacecraft.lettered(), Baud: m.Rate.damsntBaud(),
		Address: m.Address, ReceivedAddress: m.Address, // a block has only the corrected one
		Start: m.Start, End: m.End, Time: wholeSecond(m.Start), Reception: m.reception(),
		Statistics: SignalStatistics{
			SignalDBm: m.SignalDBm(), PhaseNoiseDegrees: m.PhaseNoiseDegrees(),
			GoodPhasePercent: m.GoodPhasePercent(), FrequencyOffsetHz: m.FrequencyOffsetHz(),
			Standard: m.standard(), HasARM: true, ARM: m.ARM,
		},
	}
	var faulty bool
	d.Data, faulty = m.convertData(opts)
	d.Flags = DAMSNTCarrierTimes | DAMSNTStatistics | flagIf(faulty, DAMSNTParityErrors) |
		flagIf(m.isBinary(), DAMSNTBinary) | flagIf(m.Flags&FlagNoEOT != 0, DAMSNTNoEOT)
	if m.isBinary() {
		d.Data = m.Data
	}
	return d
}

func (l *Legacy) damsnt() DAMSNT {
	return DAMSNT{
		Channel: l.Channel, Spacecraft: l.Spacecraft, Baud: l.Flags.Rate().damsntBaud(),
		Address: l.Address, ReceivedAddress: l.Address,
		Start: l.Start, End: l.End, Time: l.Time, Reception: l.Reception, Data: l.Data,
		Flags: flagIf(l.Flags&LegacyCarrierTimes != 0, DAMSNTCarrierTimes) |
			flagIf(l.Failure == FailureParity, DAMSNTParityErrors) | flagIf(l.Flags&LegacyBinary != 0, DAMSNTBinary),
	}
}

func (l *Legacy) isMessage() bool { return l.Failure == FailureNone || l.Failure == FailureParity }

func flagIf(set bool, flag DAMSNTFlags) DAMSNTFlags {
	if set {
		return flag
	}
	return 0
}

func (m *Message) convertData(opts ConvertOptions) (data []byte, faulty bool) {
	data, faulty = m.Data, m.Flags&FlagParityErrors != 0
	switch {
	case opts.StripParity:
		data = stripParity(m.Data)
	case opts.MarkParity:
		data = append([]byte(nil), m.Data...)
	}
	if !opts.MarkParity || m.isBinary() {
		return data, faulty
	}
	mark := withParity('$')
	if opts.StripParity {
		mark = '$'
	}
	for _, at := range badParity(m.Data) {
		data[at], faulty = mark, true
	}
	return data, faulty
}

func (m *Message) isBinary() bool {
	return m.Rate != Rate100 && len(m.Data) > 0 && oddParity(m.Data[0]) && FlagWord(m.Data[0]).Format() == FormatBinary
}

func (m *Message) reception() Reception {
	tenths := int(m.FrequencyOffset)
	return Reception{
		SignalDBm:      uint8(m.Signal / 10 % 100),
		BelowCenter:    tenths < 0,
		FrequencySteps: uint8(min(max(tenths, -tenths)/(10*frequencyStepHz), 10)),
		Modulation:     m.Modulation,
		Quality:        m.Quality(),
	}
}

func (m *Message) standard() uint8 {
	switch {
	case m.Rate == Rate100:
		return 0
	case m.Flags&FlagCS2 != 0:
		return 2
	}
	return 1
}

// lettered is unknown for a reserved code, which text has no letter for.
func (s Spacecraft) lettered() Spacecraft {
	if !isGraphic(byte(s)) {
		return SpacecraftUnknown
	}
	return s
}

// damsntBaud writes an unknown rate as OpenDCS does: the field has no value for it.
func (r Rate) damsntBaud() uint16 {
	if r.Baud() == 0 {
		r = Rate300
	}
	return uint16(r.Baud())
}
