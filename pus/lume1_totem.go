package pus

// LUME1TOTEMStatusReport is TM[150,2], from the TOTEM payload. No real packet confirms it.
type LUME1TOTEMStatusReport struct {
	Services []LUME1TOTEMService `pus:"serviceDetails,count=8"`
}

// LUME1TOTEMService is one entry of a [LUME1TOTEMStatusReport].
type LUME1TOTEMService struct {
	Name   string `pus:"serviceName,size=20"`
	Status uint8  `pus:"serviceStatus,bits=3"`
	Time   uint32 `pus:"serviceTime,bits=29"`
}

// LUME1TOTEMFilter selects rows of one of TOTEM's databases.
type LUME1TOTEMFilter struct {
	Mask       uint8     `pus:"filterBitmask"`
	SourceType uint32    `pus:"sourceTypeId"` // printed as sourceTypeeld and sourceTypeIeld
	Priority   uint8     `pus:"priority"`
	From       Timestamp `pus:"timestampLow"`
	To         Timestamp `pus:"timestampHigh"`
}

// LUME1TOTEMExtractReport is TM[150,21] and TM[150,31]. No real packet confirms it.
type LUME1TOTEMExtractReport struct {
	LUME1TOTEMFilter
	Rows     uint32 `pus:"rowCount"`
	FileSize uint32 `pus:"fileSize"`
}

// LUME1TOTEMEraseReport is TM[150,23] and TM[150,33]. No real packet confirms it.
type LUME1TOTEMEraseReport struct {
	LUME1TOTEMFilter
	Rows      uint32 `pus:"rowsErased"`
	TotalRows uint32 `pus:"rowsTotal"`
}

// LUME1TOTEMDatabaseReport is TM[150,25] and TM[150,35]. No real packet confirms it.
type LUME1TOTEMDatabaseReport struct {
	LUME1TOTEMFilter
	Rows      uint32 `pus:"rowsSelected"`
	TotalRows uint32 `pus:"rowsTotal"`
}

// LUME1TOTEMLoadReport is TM[150,37]. No real packet confirms it.
type LUME1TOTEMLoadReport struct {
	Rows      uint32 `pus:"rowsImported"`
	TotalRows uint32 `pus:"rowsTotal"`
}
