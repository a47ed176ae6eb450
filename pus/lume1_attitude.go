package pus

// LUME1AttitudeStateReport is TM[142,7]. No real packet confirms it.
type LUME1AttitudeStateReport struct {
	Control              uint8 `pus:"acs_state"`
	DesiredControl       uint8 `pus:"desired_acs_state"`
	Determination        uint8 `pus:"ads_state"`
	DesiredDetermination uint8 `pus:"desired_ads_state"`
	Ephemeris            uint8 `pus:"ephem_state"`
	DesiredEphemeris     uint8 `pus:"desired_ephem_state"`
	YSpin                uint8 `pus:"acssub_yspin"`
	LowPower             uint8 `pus:"acssub_lowp"`
}

// LUME1AttitudeReport is TM[142,16]. No real packet confirms it. The document
// names ten single floats and draws eleven; this follows the names.
type LUME1AttitudeReport struct {
	JulianDate Float64    `pus:"jdate"`
	Quaternion [4]Float32 `pus:"q"`
	Rate       [3]Float32 `pus:"w"`
	Position   [3]Float32 `pus:"pos"`
	Eclipse    uint8      `pus:"eclipse"`
}

// LUME1WheelStatusReport is TM[142,33]. No real packet confirms it.
type LUME1WheelStatusReport struct {
	Enabled [4]uint8   `pus:"enable"`
	Speed   [4]Float32 `pus:"speed"`
	Torque  [4]Float32 `pus:"torque"`
}

// LUME1WheelDiagnosticReport is TM[142,35]. No real packet confirms it.
type LUME1WheelDiagnosticReport struct {
	Wheel   uint8  `pus:"mw"`
	Current uint16 `pus:"current"`
	Time    uint16 `pus:"time"`
}

// LUME1GPSSampleReport is TM[142,57]. No real packet confirms it.
type LUME1GPSSampleReport struct {
	Position          [3]Float32 `pus:"posxyz"`
	Velocity          [3]Float32 `pus:"velxyz"`
	JulianDate        Float64    `pus:"jdate"`
	SatellitesUsed    uint8      `pus:"satellitesSol"`
	SatellitesTracked uint8      `pus:"satellitesTrack"`
	VelocityDeviation [3]Float32 `pus:"gpsVelDeviation"`
	PositionDeviation [3]Float32 `pus:"gpsPosDeviation"`
}

// LUME1GPSTextReport is TM[142,62]. No real packet confirms it.
type LUME1GPSTextReport struct {
	Text string `pus:"data,max=180"`
}

// LUME1GPSTrackingReport is TM[142,64]. No real packet confirms it.
type LUME1GPSTrackingReport struct {
	SolutionStatus uint32              `pus:"sol_status"`
	PositionType   uint32              `pus:"pos_type"`
	Cutoff         Float32             `pus:"cutoff"`
	Channels       uint32              `pus:"num_of_chans"`
	Satellites     []LUME1GPSSatellite `pus:"sat,count=8"`
}

// LUME1GPSSatellite is one channel of a [LUME1GPSTrackingReport].
type LUME1GPSSatellite struct {
	PRN              uint16  `pus:"prn"`
	GLONASSFrequency uint16  `pus:"glofreq"`
	Status           uint32  `pus:"ch_tr_status"`
	Pseudorange      Float64 `pus:"psr"`
	Doppler          Float32 `pus:"doppler"`
	CarrierToNoise   Float32 `pus:"c_no"`
	LockTime         Float32 `pus:"locktime"`
	Residual         Float32 `pus:"psr_res"`
	Reject           uint32  `pus:"reject"`
	Weight           Float32 `pus:"psr_weight"` // printed as psr_weighth
}

// LUME1GPSStatusReport is TM[142,66]. No real packet confirms it.
type LUME1GPSStatusReport struct {
	Error       uint32 `pus:"error"`
	StatusWords uint32 `pus:"nr_stats"`
	Receiver    uint32 `pus:"rxstat"`
	Aux1        uint32 `pus:"aux1stat"`
	Aux2        uint32 `pus:"aux2stat"`
	Aux3        uint32 `pus:"aux3stat"`
}

// LUME1GPSTemperatureReport is TM[142,68]. No real packet confirms it.
type LUME1GPSTemperatureReport struct {
	Temp Float32 `pus:"temperature"`
}

// LUME1MagnetorquerReport is TM[142,79]. No real packet confirms it.
type LUME1MagnetorquerReport struct {
	PWM [3]Float32 `pus:"pwm"`
}

// LUME1PPSReport is TM[142,82], the last pulse per second. No real packet confirms it.
type LUME1PPSReport struct {
	JulianDate Float64 `pus:"jdate"`
	UnixTime   uint32  `pus:"unixtime"`
	Valid      uint8   `pus:"valid"`
}

// LUME1GPSLastSampleReport is TM[142,84]. No real packet confirms it.
type LUME1GPSLastSampleReport struct {
	Position   [3]Float32 `pus:"posxyz"`
	Velocity   [3]Float32 `pus:"velxyz"`
	JulianDate Float64    `pus:"jdate"`
	Valid      uint8      `pus:"valid"`
}
