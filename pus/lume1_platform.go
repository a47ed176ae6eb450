package pus

import "github.com/satcodec/satcodec/ccsds"

// The document's one signed type, "i64 (32 bits)", is read as int32 throughout.

// LUME1NodeTimeReport is TM[9,134]. No real packet confirms it.
type LUME1NodeTimeReport struct {
	Timestamp Timestamp `pus:"timestamp"`
}

// LUME1ForwardingReport is TM[14,134]. No real packet confirms it.
type LUME1ForwardingReport struct {
	Rules []LUME1Rule `pus:"rules,count=8"`
}

// LUME1StorageReport is TM[15,134]. No real packet confirms it.
type LUME1StorageReport struct {
	Store uint8       `pus:"packetStoreId"`
	Rules []LUME1Rule `pus:"rules,count=8"`
}

// LUME1Rule selects reports to be forwarded or stored.
type LUME1Rule struct {
	APID    uint16 `pus:"apid"`
	Service uint8  `pus:"service"`
	Subtype uint8  `pus:"subtype"`
}

// LUME1PingReport is TM[17,129]. No real packet confirms it.
type LUME1PingReport struct {
	RoundTrip int32 `pus:"timeMs,unit=ms"`
}

// LUME1SequenceReport is TM[21,129]. No real packet confirms it.
type LUME1SequenceReport struct {
	Sequence string               `pus:"requestSeqId,size=8"`
	Entries  []LUME1SequenceEntry `pus:"entry,count=16"`
}

// LUME1SequenceEntry is one telecommand of a [LUME1SequenceReport].
type LUME1SequenceEntry struct {
	Delay   uint32       `pus:"delay,unit=ms"`
	Request ccsds.Packet `pus:"request"`
}

// LUME1UptimeReport is TM[128,11]. No real packet confirms it.
type LUME1UptimeReport struct {
	Node   uint8  `pus:"node"`
	Uptime uint32 `pus:"uptime,unit=s"`
}

// LUME1RoutingReport is TM[128,13]. No real packet confirms it.
type LUME1RoutingReport struct {
	Routes string `pus:"route,size=100"`
}

// LUME1IdentReport is TM[128,15]. No real packet confirms it, but its strings
// have the sizes that libcsp gives them.
type LUME1IdentReport struct {
	Node      uint8  `pus:"node"`
	Hostname  string `pus:"hostname,size=20"`
	Model     string `pus:"model,size=30"`
	Revision  string `pus:"revision,size=20"`
	BuildDate string `pus:"date,size=12"`
	BuildTime string `pus:"time,size=9"`
}

// LUME1ContactStartReport is TM[128,21]. No real packet confirms it.
type LUME1ContactStartReport struct{}

// LUME1ContactEndReport is TM[128,24]. No real packet confirms it.
type LUME1ContactEndReport struct{}

// LUME1CloseReport is TM[131,6]. No real packet confirms it.
type LUME1CloseReport struct {
	Connection uint8 `pus:"connId"` // printed as conmid
}

// LUME1InterstageStatusReport is TM[143,2], from a board that releases an
// antenna. No real packet confirms it.
type LUME1InterstageStatusReport struct {
	Address       uint8  `pus:"address"`
	I2CResult     int32  `pus:"i2c_res"`
	DeployIn      uint16 `pus:"deploy_in_s,unit=s"`
	Deploys       uint8  `pus:"number_of_deploys"`
	ActiveKnife   uint8  `pus:"active_knife"`
	State         uint8  `pus:"state"`
	TotalDeploys  uint16 `pus:"total_number_of_deploys"`
	RebootDeploys uint8  `pus:"reboot_deploy_cnt"`
	ReleaseStatus uint8  `pus:"release_status"`
}

// LUME1InterstageConfigReport is TM[143,10]. No real packet confirms it.
type LUME1InterstageConfigReport struct {
	Address        uint8  `pus:"address"`
	BurnTime       uint16 `pus:"std_time_ms,unit=ms"`
	Increment      uint16 `pus:"increment_ms,unit=ms"`
	ShortCountdown uint16 `pus:"short_cnt_down"`
	MaxRepeats     uint8  `pus:"max_repeat"`
	RepeatTime     uint8  `pus:"rep_time_s,unit=s"`
	SwitchPolarity uint8  `pus:"switch_polarity"`
	Status         uint8  `pus:"status"`
	Locked         uint8  `pus:"locked"`
	RebootDeploys  uint8  `pus:"reboot_deploy_cnt"`
}

// LUME1PanelReport is TM[143,13], from a solar panel. No real packet confirms it.
type LUME1PanelReport struct {
	Address    uint8  `pus:"address"`
	UUID       uint32 `pus:"uuid"`
	I2CResult  int32  `pus:"i2c_res"`
	SunVoltage uint16 `pus:"sun_voltage"`
	Temp       int32  `pus:"panel_temp"`
}

// LUME1SunSensorReport is TM[143,15]. No real packet confirms it.
type LUME1SunSensorReport struct {
	Address uint8     `pus:"address"`
	UUID    uint32    `pus:"uuid"`
	Sun     [4]uint16 `pus:"sun"`
	Temp0   Float32   `pus:"temp0"`
	Temp1   Float32   `pus:"temp1"`
}
