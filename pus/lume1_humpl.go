package pus

// LUME1HUMPLStatusReport is TM[152,2], from the HUMPL payload. No real packet confirms it.
type LUME1HUMPLStatusReport struct {
	Status uint16 `pus:"status"`
}

// LUME1HUMPLHousekeepingReport is TM[152,13]. No real packet confirms it.
type LUME1HUMPLHousekeepingReport struct {
	Status     uint16 `pus:"status"`
	Current3V3 uint16 `pus:"current_3v3"`
	Current2V5 uint16 `pus:"current_2v5"`
	Temp       int32  `pus:"temperature"`
	Mode       uint8  `pus:"operation_mode"`
	ErrorCode  uint8  `pus:"error_code"`
}

// LUME1HUMPLEventReport is TM[152,15] and TM[152,17], events A and E. No real
// packet confirms it, nor that its length counts the bytes of its data.
type LUME1HUMPLEventReport struct {
	Status       uint16 `pus:"status"`
	Code         uint8  `pus:"code"`
	DopplerShift uint16 `pus:"doppler_shift"`
	Timestamp    uint32 `pus:"timestamp"`
	Sensor       uint16 `pus:"sensor_id"`
	Length       uint8  `pus:"length"` // computed when encoding
	Data         []byte `pus:"data,count=Length,max=32"`
}

// LUME1HUMPLHeader opens HUMPL's test, communication and error reports.
type LUME1HUMPLHeader struct {
	Status     uint16 `pus:"status"`
	Code       uint8  `pus:"code"`
	Current3V3 uint16 `pus:"current_3v3"`
	Current2V5 uint16 `pus:"current_2v5"`
	Temp       uint16 `pus:"temperature"`
	Timestamp  uint32 `pus:"timestamp"`
}

// LUME1HUMPLMemoryTestReport is TM[152,19]. No real packet confirms it.
type LUME1HUMPLMemoryTestReport struct {
	LUME1HUMPLHeader
	SectorsTested  uint16 `pus:"sectors_tested"`
	PagesWithError uint8  `pus:"pages_with_error"`
	Address        uint32 `pus:"address_read,bits=24"`
	Data           []byte `pus:"data,size=66"`
}

// LUME1HUMPLPacketTestReport is TM[152,21]. No real packet confirms it. The
// document names four single bytes and draws five; this follows the names.
type LUME1HUMPLPacketTestReport struct {
	LUME1HUMPLHeader
	FrequencyShift uint16 `pus:"frequency_shift"`
	Power          uint8  `pus:"power"`
	Transceiver    uint8  `pus:"transceiver"`
	Result         uint8  `pus:"processing_result"`
	Length         uint8  `pus:"packet_length"` // computed when encoding
	Data           []byte `pus:"packet,count=Length,max=80"`
}

// LUME1HUMPLConfig is the setting of HUMPL's receiver.
type LUME1HUMPLConfig struct {
	Transceivers             uint8  `pus:"transceivers_enabled"`
	FrequencyDeviation       uint64 `pus:"transceiver_freq_deviation"`
	FirstTrackingTime        uint8  `pus:"first_tracking_time"`
	SecondTrackingTime       uint8  `pus:"second_tracking_time"`
	DetectionBandwidth       uint16 `pus:"signal_detection_bw"`
	FirstTrackingBandwidth   uint16 `pus:"first_tracking_bw"`
	SecondTrackingBandwidth  uint16 `pus:"second_tracking_bw"`
	DetectionMethod          uint8  `pus:"signal_detection_method"`
	NewSignalPower           uint32 `pus:"new_signal_detection_power_threshold"`
	LostSignalPower          uint32 `pus:"signal_lost_detection_power_threshold"`
	EndOfPacketPower         uint32 `pus:"end_packet_detection_power_threshold"`
	NewSignalFrequencyError  uint64 `pus:"new_signal_detection_frequency_error_threshold"`
	LostSignalFrequencyError uint64 `pus:"signal_lost_detection_frequency_error_threshold"`
	MaxPacketLength          uint8  `pus:"end_packet_detection_max_length_threshold"`
	RFOptions                uint8  `pus:"rf_stage_operation_options"`
}

// LUME1HUMPLResults is what HUMPL's receiver has heard.
type LUME1HUMPLResults struct {
	MaxPower                  uint32 `pus:"max_power_received"`
	MinFrequencyError         uint64 `pus:"minimum_freq_error"`
	LostInFirstTracking       uint16 `pus:"signals_lost_first_tracking"`
	OutOfBandInFirstTracking  uint16 `pus:"signals_oob_in_first_tracking"`
	LostInSecondTracking      uint16 `pus:"signals_lost_second_tracking"`
	OutOfBandInSecondTracking uint16 `pus:"signals_oob_in_second_tracking"`
	ShortPackets              uint16 `pus:"too_short_pkts"`
	LostPackets               uint16 `pus:"lost_pkts"`
	BadPackets                uint16 `pus:"error_pkts"`
	GoodPackets               uint16 `pus:"correct_pkts"`
}

// LUME1HUMPLReceptionTestReport is TM[152,23]. No real packet confirms it.
type LUME1HUMPLReceptionTestReport struct {
	LUME1HUMPLHeader
	LUME1HUMPLConfig
	ProcessingOptions uint8  `pus:"packet_processing_options"`
	TestTime          uint16 `pus:"test_time"`
	LUME1HUMPLResults
}

// LUME1HUMPLCommunicationReport is TM[152,25]. No real packet confirms it, and
// it is the least certain: the document prints three counters as 64 bits, which
// makes 111 bytes. They have 16 here, as in TM[152,23], which makes 93.
type LUME1HUMPLCommunicationReport struct {
	LUME1HUMPLHeader
	LUME1HUMPLConfig
	LUME1HUMPLResults
	EventsA uint16 `pus:"events_A_generated"`
	EventsE uint16 `pus:"events_E_generated"` // printed as events_F
}

// LUME1HUMPLErrorReport is TM[152,27]. No real packet confirms it.
type LUME1HUMPLErrorReport struct {
	LUME1HUMPLHeader
	ErrorCode uint8 `pus:"error_code"`
}

// LUME1HUMPLSignalReport is TM[152,29]. No real packet confirms it.
type LUME1HUMPLSignalReport struct {
	Current3V3         uint16 `pus:"current_3v3"`
	Current2V5         uint16 `pus:"current_2v5"`
	Temp               uint16 `pus:"temperature"`
	Timestamp          uint32 `pus:"timestamp"`
	Transceivers       uint8  `pus:"transceivers_enabled"`
	FrequencyDeviation uint64 `pus:"transceiver_freq_deviation"`
	DetectionBandwidth uint16 `pus:"signal_detection_bw"`
	MaxPower           uint32 `pus:"max_power_received"`
	MinFrequencyError  uint64 `pus:"minimum_freq_error"`
}
