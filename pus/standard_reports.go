package pus

import "github.com/satcodec/satcodec/ccsds"

// The reports of ECSS-E-ST-70-41C, clause 8. The standard leaves most widths to
// the mission, so they come from its [Widths].

// RequestID names a telecommand: it is the first four bytes of its packet.
type RequestID struct {
	Version         uint8  `pus:"version,bits=3"`
	Telecommand     bool   `pus:"telecommand"`
	SecondaryHeader bool   `pus:"secondary_header"`
	APID            uint16 `pus:"apid,bits=11"`
	SequenceFlags   uint8  `pus:"sequence_flags,bits=2"`
	Count           uint16 `pus:"count,bits=14"`
}

// SuccessReport is TM[1,1], TM[1,3] and TM[1,7]: a request was accepted, started
// or completed. It is confirmed against another implementation, not a real packet.
type SuccessReport struct {
	Request RequestID `pus:"request"`
}

// ProgressReport is TM[1,5]. It is confirmed against another implementation,
// not a real packet.
type ProgressReport struct {
	Request RequestID `pus:"request"`
	Step    uint32    `pus:"step,bits=@Step"`
}

// FailureReport is TM[1,2], TM[1,4], TM[1,8] and TM[1,10]. The first three are
// confirmed against another implementation, none against a real packet.
type FailureReport struct {
	Request RequestID `pus:"request"`
	Code    uint32    `pus:"code,bits=@FailureCode"`
	Data    []byte    `pus:"data"`
}

// ProgressFailureReport is TM[1,6]. It is confirmed against another
// implementation, not a real packet.
type ProgressFailureReport struct {
	Request RequestID `pus:"request"`
	Step    uint32    `pus:"step,bits=@Step"`
	Code    uint32    `pus:"code,bits=@FailureCode"`
	Data    []byte    `pus:"data"`
}

// Generation says whether and how often a housekeeping structure is sent.
type Generation struct {
	Structure uint32 `pus:"structure,bits=@Structure"`
	Status    uint32 `pus:"status,bits=@Status"`     // 1 is enabled
	Interval  uint32 `pus:"interval,bits=@Interval"` // in the mission's least sampling interval
}

// StructureReport is TM[3,10] and TM[3,12]: what a housekeeping or diagnostic
// structure holds. No real packet confirms it.
type StructureReport struct {
	Generation
	Parameters []uint32      `pus:"parameter,count=@Count,bits=@Parameter"`
	Groups     []SampleGroup `pus:"group,count=@Count"`
}

// SampleGroup is parameters that a structure holds several samples of.
type SampleGroup struct {
	Repetitions uint32   `pus:"repetitions,bits=@Count"`
	Parameters  []uint32 `pus:"parameter,count=@Count,bits=@Parameter"`
}

// GenerationReport is TM[3,35] and TM[3,36]. No real packet confirms it.
type GenerationReport struct {
	Structures []Generation `pus:"entry,count=@Count"`
}

// FunctionalReport is TM[3,41]: the structures that report on one function. No
// real packet confirms it.
type FunctionalReport struct {
	Definition uint32            `pus:"definition,bits=@Function"`
	Structures []FunctionalEntry `pus:"entry,count=@Count"`
}

// FunctionalEntry is one structure of a [FunctionalReport].
type FunctionalEntry struct {
	Nature uint32 `pus:"nature,bits=@Status"` // housekeeping or diagnostic
	Generation
}

// EventReport is TM[5,1] to TM[5,4], in rising severity. No real packet confirms it.
type EventReport struct {
	Event uint32 `pus:"event,bits=@Event"`
	Data  []byte `pus:"data"`
}

// DisabledEventsReport is TM[5,8]. No real packet confirms it.
type DisabledEventsReport struct {
	Events []uint32 `pus:"event,count=@Count,bits=@Event"`
}

// MemoryDumpReport is TM[6,6]. No real packet confirms it.
type MemoryDumpReport struct {
	Memory uint32       `pus:"memory,bits=@Memory"`
	Areas  []MemoryDump `pus:"area,count=@Count"`
}

// MemoryDump is one area of a [MemoryDumpReport].
type MemoryDump struct {
	Address  uint64 `pus:"address,bits=@Address"`
	Data     []byte `pus:"data,count=@Length"`
	Checksum uint32 `pus:"checksum,bits=@DumpChecksum"` // as sent; not verified
}

// MemoryCheckReport is TM[6,10]. No real packet confirms it.
type MemoryCheckReport struct {
	Memory uint32        `pus:"memory,bits=@Memory"`
	Areas  []MemoryCheck `pus:"area,count=@Count"`
}

// MemoryCheck is one area of a [MemoryCheckReport].
type MemoryCheck struct {
	Address  uint64 `pus:"address,bits=@Address"`
	Length   uint32 `pus:"length,bits=@Length,unit=bytes"`
	Checksum uint32 `pus:"checksum,bits=@Checksum"`
}

// TimeReport is TM[9,2] and TM[9,3], the time packet, which has APID 0 and no
// secondary header. AISTECHSAT-2 confirms it, without rate or status.
type TimeReport struct {
	RateExponent uint8     `pus:"rate_exponent,bits=@TimeRate"`
	Timestamp    Timestamp `pus:"time"`
	Status       uint32    `pus:"status,bits=@TimeStatus"`
}

// ScheduleDetailReport is TM[11,10]. No real packet confirms it.
type ScheduleDetailReport struct {
	Activities []ActivityDetail `pus:"activity,count=@Count"`
}

// ScheduleSummaryReport is TM[11,13]. No real packet confirms it.
type ScheduleSummaryReport struct {
	Activities []ActivitySummary `pus:"activity,count=@Count"`
}

// Activity is the place of a telecommand in the schedule.
type Activity struct {
	SubSchedule uint32    `pus:"sub_schedule,bits=@SubSchedule"`
	Group       uint32    `pus:"group,bits=@Group"`
	Release     Timestamp `pus:"release_time"`
}

// ActivityDetail is a scheduled telecommand, whole.
type ActivityDetail struct {
	Activity
	Request ccsds.Packet `pus:"request"`
}

// ActivitySummary is a scheduled telecommand, by name.
type ActivitySummary struct {
	Activity
	Source uint32 `pus:"source,bits=@Source"`
	APID   uint16 `pus:"apid"`
	Count  uint16 `pus:"count"`
}

// StoreSummaryReport is TM[15,13]. No real packet confirms it.
type StoreSummaryReport struct {
	Stores []StoreSummary `pus:"store,count=@Count"`
}

// StoreSummary is how full one packet store is.
type StoreSummary struct {
	Store          uint64    `pus:"id,bits=@Store"`
	Oldest         Timestamp `pus:"oldest"`
	Newest         Timestamp `pus:"newest"`
	RetrievalStart Timestamp `pus:"retrieval_start"`
	Filled         uint32    `pus:"filled,bits=@Percent,unit=%"`
	ToRetrieve     uint32    `pus:"to_retrieve,bits=@Percent,unit=%"` // filled since RetrievalStart
}

// StoreStatusReport is TM[15,19]. No real packet confirms it.
type StoreStatusReport struct {
	Stores []StoreStatus `pus:"store,count=@Count"`
}

// StoreStatus is what one packet store is doing.
type StoreStatus struct {
	Store          uint64 `pus:"id,bits=@Store"`
	Storage        uint32 `pus:"storage,bits=@Status"`
	OpenRetrieval  uint32 `pus:"open_retrieval,bits=@Status"`
	RangeRetrieval uint32 `pus:"range_retrieval,bits=@RangeRetrieval"`
}

// AliveReport is TM[17,2], the answer to a connection test. No real packet confirms it.
type AliveReport struct{}

// ParameterValueReport is TM[20,2]. No real packet confirms it. The size of each
// value depends on its ID, so the pairs stay in Data; [Profile.SplitValues]
// separates them, and [Profile.JoinValues] makes a report of them.
type ParameterValueReport struct {
	Count uint32 `pus:"count,bits=@Count"`
	Data  []byte `pus:"data"`
}

// SequenceStatusReport is TM[21,7]. No real packet confirms it.
type SequenceStatusReport struct {
	Sequences []SequenceStatus `pus:"sequence,count=@Count"`
}

// SequenceStatus says whether a request sequence is running.
type SequenceStatus struct {
	Sequence string `pus:"id,size=@Sequence"`
	Status   uint32 `pus:"status,bits=@Status"`
}

// SequenceChecksumReport is TM[21,10]. No real packet confirms it.
type SequenceChecksumReport struct {
	Sequence string `pus:"id,size=@Sequence"`
	Checksum uint32 `pus:"checksum,bits=@Checksum"`
}

// SequenceAbortReport is TM[21,14]. No real packet confirms it.
type SequenceAbortReport struct {
	Sequences []AbortedSequence `pus:"sequence,count=@Count"`
}

// AbortedSequence is one entry of a [SequenceAbortReport].
type AbortedSequence struct {
	Sequence string `pus:"id,size=@Sequence"`
}
