package pus

// Units are given where the same parameter is in [LUME1PowerBeacon].

// LUME1PowerReport is TM[141,2], the four reports that follow it in one. No real
// packet confirms it. The document prints output_off_delta_5 twice; it is sent once.
type LUME1PowerReport struct {
	LUME1PowerInputReport
	LUME1PowerOutputReport
	LUME1PowerWatchdogReport
	LUME1PowerBasicReport
}

// LUME1PowerInputReport is TM[141,4]. No real packet confirms it.
type LUME1PowerInputReport struct {
	BoostVoltage   [3]uint16 `pus:"vboost,unit=mV"`
	BatteryVoltage uint16    `pus:"vbatt,unit=mV"`
	InputCurrent   [3]uint16 `pus:"curin,unit=mA"`
	SunCurrent     uint16    `pus:"cursun,unit=mA"`
	SystemCurrent  uint16    `pus:"cursys,unit=mA"`
}

// LUME1PowerOutputReport is TM[141,6]. No real packet confirms it.
type LUME1PowerOutputReport struct {
	OutputCurrent  [6]uint16 `pus:"curout,unit=mA"`
	Output         [8]uint8  `pus:"output"`
	OutputOnDelta  [8]uint16 `pus:"output_on_delta,unit=ms"`
	OutputOffDelta [8]uint16 `pus:"output_off_delta,unit=ms"`
	Latchups       [6]uint16 `pus:"latchup,unit=latchups"`
}

// LUME1PowerWatchdogReport is TM[141,8]. No real packet confirms it.
type LUME1PowerWatchdogReport struct {
	I2CWatchdogLeft     uint32    `pus:"wdt_i2c_time_left"`
	GroundWatchdogLeft  uint32    `pus:"wdt_gnd_time_left"`
	CSPPingsLeft        [2]uint8  `pus:"wdt_csp_pings_left"`
	I2CWatchdogCount    uint32    `pus:"counter_wdt_i2c"`
	GroundWatchdogCount uint32    `pus:"counter_wdt_gnd"`
	CSPWatchdogCount    [2]uint32 `pus:"counter_wdt_csp"`
}

// LUME1PowerBasicReport is TM[141,10]. No real packet confirms it.
type LUME1PowerBasicReport struct {
	BootCount   uint32   `pus:"counter_boot,unit=reboots"`
	Temp        [6]int32 `pus:"temp,unit=degC"`
	BootCause   uint8    `pus:"bootcause"`
	BatteryMode uint8    `pus:"battmode"`
	PPTMode     uint8    `pus:"pptmode"`
}

// LUME1PowerConfigReport is TM[141,12]. No real packet confirms it.
type LUME1PowerConfigReport struct {
	PPTMode         uint8     `pus:"ppt_mode"`        // printed as pput_mode
	HeaterMode      uint8     `pus:"battheater_mode"` // printed as batheater, like the next two
	HeaterLow       int32     `pus:"battheater_low"`
	HeaterHigh      int32     `pus:"battheater_high"`
	NormalOutput    [8]uint8  `pus:"output_normal_value"`
	SafeOutput      [8]uint8  `pus:"output_safe_value"`
	InitialOnDelay  [8]uint16 `pus:"output_initial_on_delay"`
	InitialOffDelay [8]uint16 `pus:"output_initial_off_delay"`
	BoostVoltage    [3]uint16 `pus:"vboost,unit=mV"`
}

// LUME1BatteryConfigReport is TM[141,14]. No real packet confirms it.
type LUME1BatteryConfigReport struct {
	MaxVoltage      uint16 `pus:"batt_maxvoltage"`
	SafeVoltage     uint16 `pus:"batt_safevoltage"`
	CriticalVoltage uint16 `pus:"batt_criticalvoltage"`
	NormalVoltage   uint16 `pus:"batt_normalvoltage"`
}
