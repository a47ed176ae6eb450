package pus

// LUME1OBCBeacon is beacon 1, from the on-board computer. AISTECHSAT-2 sends a
// shorter one, which this layout refuses.
type LUME1OBCBeacon struct {
	BootCause        uint32  `pus:"P_OBC_BOOT_CAUSE"`
	BootCount        uint16  `pus:"P_OBC_BOOT_COUNT,unit=reboots"`
	Clock            uint32  `pus:"P_OBC_CLOCK,unit=s"` // Unix time
	FlashCurrent     uint16  `pus:"P_OBC_CURFLASH,unit=mA"`
	FSMounted        uint8   `pus:"P_OBC_FS_MOUNTED"`
	RAMImage         int8    `pus:"P_OBC_RAM_IMAGE"`
	TempA            int16   `pus:"P_OBC_TEMP_A,scale=0.1,unit=degC"`
	TempB            int16   `pus:"P_OBC_TEMP_B,scale=0.1,unit=degC"`
	Ticks            uint32  `pus:"P_OBC_TICKS,unit=ms"`
	MagX             Float32 `pus:"P_OBC_MAG_X"`
	MagY             Float32 `pus:"P_OBC_MAG_Y"`
	MagZ             Float32 `pus:"P_OBC_MAG_Z"`
	MemoryFree       uint32  `pus:"P_OBC_OBC_MEMFREE,unit=bytes"`
	BufferFree       uint32  `pus:"P_OBC_OBC_BUFFERFREE,unit=bytes"`
	Uptime           uint32  `pus:"P_OBC_OBC_UPTIME,unit=s"` // the document says bytes
	GyroX            Float32 `pus:"P_OBC_GYRO_X,unit=deg/s"`
	GyroY            Float32 `pus:"P_OBC_GYRO_Y,unit=deg/s"`
	GyroZ            Float32 `pus:"P_OBC_GYRO_Z,unit=deg/s"`
	GyroTemp         Float32 `pus:"P_OBC_GYRO_TEMP,unit=degC"`
	FlashTotal       int64   `pus:"P_OBC_FLASH_TOTAL,unit=bytes"`
	FlashUsed        int64   `pus:"P_OBC_FLASH_USED,unit=bytes"`
	FlashFree        int64   `pus:"P_OBC_FLASH_FREE,unit=bytes"`
	GPIOTest         uint8   `pus:"P_OBC_GPIO_TEST"`
	GPIOSwitch       uint8   `pus:"P_OBC_GPIO_SW"`
	GPIOPower        uint8   `pus:"P_OBC_GPIO_PWR"`
	State            uint8   `pus:"P_OM_STATE"`
	SoftwareVersion  string  `pus:"P_OM_SW_VERSION,size=32"`
	Connection       uint8   `pus:"P_OP_TR_CONN"`
	ConnectionActive uint8   `pus:"P_OP_TR_CONN_ACTIVE"`
}

// LUME1PowerBeacon is beacon 2, from the power system.
//
// The document has unsigned temperatures and volts; real ones are signed, and
// millivolts. The two deltas keep the document's unit, though the maker of the
// hardware gives seconds: they are 0 in every known packet.
type LUME1PowerBeacon struct {
	OutputOffDelta      [8]uint16 `pus:"P_EPS_OUTPUT_OFF_DELTA,unit=ms"`
	OutputOnDelta       [8]uint16 `pus:"P_EPS_OUTPUT_ON_DELTA,unit=ms"`
	CSPPingsLeft        [2]uint8  `pus:"P_EPS_WDT_CSP_PINGS_LEFT"`
	BootCause           uint8     `pus:"P_EPS_BOOTCAUSE"`
	SunCurrent          uint16    `pus:"P_EPS_CURSUN,unit=mA"`
	InputCurrent        [3]uint16 `pus:"P_EPS_CURIN,unit=mA"`
	OutputCurrent       [6]uint16 `pus:"P_EPS_CUROUT,unit=mA"`
	SystemCurrent       uint16    `pus:"P_EPS_CURSYS,unit=mA"`
	Temp                [6]int16  `pus:"P_EPS_TEMP,unit=degC"`
	BatteryMode         uint8     `pus:"P_EPS_BATTMODE"`
	PPTMode             uint8     `pus:"P_EPS_PPTMODE"`
	BootCount           uint32    `pus:"P_EPS_COUNTER_BOOT,unit=reboots"`
	Latchups            [6]uint16 `pus:"P_EPS_LATCHUP,unit=latchups"`
	CSPWatchdogCount    [2]uint32 `pus:"P_EPS_COUNTER_WDT_CSP"`
	GroundWatchdogCount uint32    `pus:"P_EPS_COUNTER_WDT_GND"`
	I2CWatchdogCount    uint32    `pus:"P_EPS_COUNTER_WDT_I2C"`
	Output              [8]uint8  `pus:"P_EPS_OUTPUT"`
	GroundWatchdogLeft  uint32    `pus:"P_EPS_WDT_GND_TIME_LEFT"`
	I2CWatchdogLeft     uint32    `pus:"P_EPS_WDT_I2C_TIME_LEFT"`
	BatteryVoltage      uint16    `pus:"P_EPS_VBATT,unit=mV"`
	BoostVoltage        [3]uint16 `pus:"P_EPS_VBOOST_V,unit=mV"`
	WDTCSPC             [2]uint8  `pus:"P_EPS_WDTCSPC"` // the document does not explain it
}

// LUME1RadioBeacon is beacon 3, from the radio and the boards that release the
// antennas on the -X, -Y, +X and +Y sides.
type LUME1RadioBeacon struct {
	AntennaNX          LUME1Antenna `pus:"P_GSSB_NX"`
	AntennaNY          LUME1Antenna `pus:"P_GSSB_NY"`
	AntennaPX          LUME1Antenna `pus:"P_GSSB_PX"`
	AntennaPY          LUME1Antenna `pus:"P_GSSB_PY"`
	BoardTemp          int16        `pus:"P_TTC_TEMP_BRD,scale=0.1,unit=degC"`
	LastFrequencyError int16        `pus:"P_TTC_LAST_RFERR,unit=Hz"`
	LastRSSI           int16        `pus:"P_TTC_LAST_RSSI,unit=dBm"`
	TotalRxBytes       uint32       `pus:"P_TTC_TOT_RX_BYTES,unit=bytes"`
	RxBytes            uint32       `pus:"P_TTC_RX_BYTES,unit=bytes"`
	TotalRxCount       uint32       `pus:"P_TTC_TOT_RX_COUNT,unit=packets"`
	RxCount            uint32       `pus:"P_TTC_RX_COUNT,unit=packets"`
	TotalTxBytes       uint32       `pus:"P_TTC_TOT_TX_BYTES,unit=bytes"`
	TxBytes            uint32       `pus:"P_TTC_TX_BYTES,unit=bytes"`
	TotalTxCount       uint32       `pus:"P_TTC_TOT_TX_COUNT,unit=packets"`
	TxCount            uint32       `pus:"P_TTC_TX_COUNT,unit=packets"`
	AmplifierTemp      int16        `pus:"P_TTC_TEMP_PA,scale=0.1,unit=degC"`
	BootCause          uint32       `pus:"P_TTC_BOOT_CAUSE"`
	BackgroundRSSI     int16        `pus:"P_TTC_BGND_RSSI,unit=dBm"`
	ActiveConfig       uint8        `pus:"P_TTC_ACTIVE_CONF"`
	BootCount          uint16       `pus:"P_TTC_BOOT_COUNT,unit=reboots"`
	LastContact        uint32       `pus:"P_TTC_LAST_CONTACT"`
	TxDuty             uint8        `pus:"P_TTC_TX_DUTY"`
}

// LUME1Antenna is one release board in a [LUME1RadioBeacon].
type LUME1Antenna struct {
	BootCount    uint8  `pus:"REBOOT_COUNT,unit=reboots"`
	State        uint8  `pus:"CURRENT_STATE"`
	AntennaState uint8  `pus:"ANTENNA_STATE"`
	Attempts     uint16 `pus:"ATTEMPTS_TOTAL,unit=attempts"`
}

// LUME1AttitudeBeacon is beacon 4, from attitude and orbit control.
type LUME1AttitudeBeacon struct {
	ExternalMagValid  uint8   `pus:"P_AOCS_EXTMAG_VALID"`
	ExternalMagX      Float32 `pus:"P_AOCS_EXTMAG_X"`
	ExternalMagY      Float32 `pus:"P_AOCS_EXTMAG_Y"`
	ExternalMagZ      Float32 `pus:"P_AOCS_EXTMAG_Z"`
	GPSDeviationX     Float32 `pus:"P_AOCS_GPS_POS_DEV_X"`
	GPSDeviationY     Float32 `pus:"P_AOCS_GPS_POS_DEV_Y"`
	GPSDeviationZ     Float32 `pus:"P_AOCS_GPS_POS_DEV_Z"`
	GPSPositionX      Float32 `pus:"P_AOCS_GPS_POS_X"`
	GPSPositionY      Float32 `pus:"P_AOCS_GPS_POS_Y"`
	GPSPositionZ      Float32 `pus:"P_AOCS_GPS_POS_Z"`
	GPSValid          uint8   `pus:"P_AOCS_GPS_VALID"`
	GyroValid         uint8   `pus:"P_AOCS_GYRO_VALID"`
	GyroX             Float32 `pus:"P_AOCS_GYRO_X"`
	GyroY             Float32 `pus:"P_AOCS_GYRO_Y"`
	GyroZ             Float32 `pus:"P_AOCS_GYRO_Z"`
	MagX              Float32 `pus:"P_AOCS_MAG_X"`
	MagY              Float32 `pus:"P_AOCS_MAG_Y"`
	MagZ              Float32 `pus:"P_AOCS_MAG_Z"`
	MagValid          uint8   `pus:"P_AOCS_MAG_VALID"`
	Running           int8    `pus:"P_AOCS_STATUS_RUN"`
	ControlMode       int8    `pus:"P_AOCS_ACS_MODE"`
	DeterminationMode int8    `pus:"P_AOCS_ADS_MODE"`
	EphemerisMode     int8    `pus:"P_AOCS_EPHEM_MODE"`
	Detumbled         uint8   `pus:"P_AOCS_BDOT_DETUMB"`
	BootCause         uint32  `pus:"P_AOCS_BOOT_CAUSE"`
	BootCount         uint16  `pus:"P_AOCS_BOOT_COUNT,unit=reboots"`
	GSSB1Current      uint16  `pus:"P_AOCS_CURGSSB1,unit=mA"`
	GSSB2Current      uint16  `pus:"P_AOCS_CURGSSB2,unit=mA"`
	PWMCurrent        uint16  `pus:"P_AOCS_CURPWM,unit=mA"`
	GPSCurrent        uint16  `pus:"P_AOCS_CURGPS,unit=mA"`
	WheelCurrent      uint16  `pus:"P_AOCS_CURWDE,unit=mA"`
}

// LUME1TemperatureBeacon is beacon 5: the temperatures of the whole platform.
type LUME1TemperatureBeacon struct {
	SunSensorPX         Float32    `pus:"P_AOCS_SUNS_TEMP_PX,unit=degC"`
	SunSensorNX         Float32    `pus:"P_AOCS_SUNS_TEMP_NX,unit=degC"`
	SunSensorPY         Float32    `pus:"P_AOCS_SUNS_TEMP_PY,unit=degC"`
	SunSensorNY         Float32    `pus:"P_AOCS_SUNS_TEMP_NY,unit=degC"`
	SunSensorPZ         Float32    `pus:"P_AOCS_SUNS_TEMP_PZ,unit=degC"`
	SunSensorUnused     Float32    `pus:",spare"`
	ExternalMag         Float32    `pus:"P_AOCS_EXTMAG_TEMP_32,unit=degC"`
	FineSunSensorPX     Float32    `pus:"P_AOCS_FSS_TEMP_PX,unit=degC"`
	FineSunSensorNX     Float32    `pus:"P_AOCS_FSS_TEMP_NX,unit=degC"`
	FineSunSensorPY     Float32    `pus:"P_AOCS_FSS_TEMP_PY,unit=degC"`
	FineSunSensorNY     Float32    `pus:"P_AOCS_FSS_TEMP_NY,unit=degC"`
	FineSunSensorPZ     Float32    `pus:"P_AOCS_FSS_TEMP_PZ,unit=degC"`
	FineSunSensorUnused [3]Float32 `pus:",spare"`
	AOCSGyro            Float32    `pus:"P_AOCS_GYRO_TEMP_32,unit=degC"`
	AOCSA               int16      `pus:"P_AOCS_TEMP_A,scale=0.1,unit=degC"`
	AOCSB               int16      `pus:"P_AOCS_TEMP_B,scale=0.1,unit=degC"`
	Power               [6]int16   `pus:"P_EPS_TEMP,unit=degC"`
	OBCA                int16      `pus:"P_OBC_TEMP_A,scale=0.1,unit=degC"`
	OBCB                int16      `pus:"P_OBC_TEMP_B,scale=0.1,unit=degC"`
	OBCGyro             Float32    `pus:"P_OBC_GYRO_TEMP,unit=degC"`
	RadioBoard          int16      `pus:"P_TTC_TEMP_BRD,scale=0.1,unit=degC"`
	RadioAmplifier      int16      `pus:"P_TTC_TEMP_PA,scale=0.1,unit=degC"`
}
