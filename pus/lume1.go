package pus

import "github.com/satcodec/satcodec/ccsds"

// LUME1 is the University of Vigo's LUME-1: its five beacons, the standard
// reports and its own. It also reads AISTECHSAT-2, but for that one's first beacon.
//
// Its packets have the PUS-C layout with the version number 1, days and
// milliseconds since 1970, and the ISO checksum. The document gives no widths
// for the standard reports and no real packet shows them, so they are the
// defaults of [Widths].
var LUME1 = &Mission{declare: declareLUME1}

func declareLUME1() (Profile, []Definition) {
	profile := Profile{VersionNumber: 1, Check: CheckISO, Time: TimeFormat{NoPField: true, Epoch: ccsds.UnixEpoch}}
	return profile, []Definition{
		{Service: 3, Subtype: 25, Structure: 1, Name: "B1-OBC", Value: LUME1OBCBeacon{}},
		{Service: 3, Subtype: 25, Structure: 2, Name: "B2-EPS", Value: LUME1PowerBeacon{}},
		{Service: 3, Subtype: 25, Structure: 3, Name: "B3-TTC+GSSB", Value: LUME1RadioBeacon{}},
		{Service: 3, Subtype: 25, Structure: 4, Name: "B4-ADCS", Value: LUME1AttitudeBeacon{}},
		{Service: 3, Subtype: 25, Structure: 5, Name: "B5-Temps", Value: LUME1TemperatureBeacon{}},

		{Service: 9, Subtype: 134, Name: "CSP node time report", Value: LUME1NodeTimeReport{}},
		{Service: 14, Subtype: 134, Name: "application process forward-control configuration content report", Value: LUME1ForwardingReport{}},
		{Service: 15, Subtype: 134, Name: "application process storage-control configuration content report", Value: LUME1StorageReport{}},
		{Service: 17, Subtype: 129, Name: "CSP ping test report", Value: LUME1PingReport{}},
		{Service: 21, Subtype: 129, Name: "request sequence content report", Value: LUME1SequenceReport{}},
		{Service: 128, Subtype: 11, Name: "Uptime report", Value: LUME1UptimeReport{}},
		{Service: 128, Subtype: 13, Name: "Routing table report", Value: LUME1RoutingReport{}},
		{Service: 128, Subtype: 15, Name: "CSP node ident report", Value: LUME1IdentReport{}},
		{Service: 128, Subtype: 21, Name: "Contact start ACK", Value: LUME1ContactStartReport{}},
		{Service: 128, Subtype: 24, Name: "Contact end ACK", Value: LUME1ContactEndReport{}},
		{Service: 131, Subtype: 6, Name: "Close connection Ack", Value: LUME1CloseReport{}},
		{Service: 141, Subtype: 2, Name: "all EPS housekeeping report", Value: LUME1PowerReport{}},
		{Service: 141, Subtype: 4, Name: "EPS VI housekeeping report", Value: LUME1PowerInputReport{}},
		{Service: 141, Subtype: 6, Name: "EPS OUT housekeeping report", Value: LUME1PowerOutputReport{}},
		{Service: 141, Subtype: 8, Name: "EPS WDT housekeeping report", Value: LUME1PowerWatchdogReport{}},
		{Service: 141, Subtype: 10, Name: "EPS BASIC housekeeping report", Value: LUME1PowerBasicReport{}},
		{Service: 141, Subtype: 12, Name: "EPS configuration 1 report", Value: LUME1PowerConfigReport{}},
		{Service: 141, Subtype: 14, Name: "EPS configuration 2 report", Value: LUME1BatteryConfigReport{}},
		{Service: 142, Subtype: 7, Name: "AOCS state report", Value: LUME1AttitudeStateReport{}},
		{Service: 142, Subtype: 16, Name: "AOCS basic HK report", Value: LUME1AttitudeReport{}},
		{Service: 142, Subtype: 33, Name: "RW status report", Value: LUME1WheelStatusReport{}},
		{Service: 142, Subtype: 35, Name: "RW diagnostic report", Value: LUME1WheelDiagnosticReport{}},
		{Service: 142, Subtype: 57, Name: "GPS sample report", Value: LUME1GPSSampleReport{}},
		{Service: 142, Subtype: 62, Name: "GPS ASCII response report", Value: LUME1GPSTextReport{}},
		{Service: 142, Subtype: 64, Name: "GPS tracking status report", Value: LUME1GPSTrackingReport{}},
		{Service: 142, Subtype: 66, Name: "GPS receiver status report", Value: LUME1GPSStatusReport{}},
		{Service: 142, Subtype: 68, Name: "GPS temperature report", Value: LUME1GPSTemperatureReport{}},
		{Service: 142, Subtype: 79, Name: "magnetorquers output level report", Value: LUME1MagnetorquerReport{}},
		{Service: 142, Subtype: 82, Name: "PPS last value report", Value: LUME1PPSReport{}},
		{Service: 142, Subtype: 84, Name: "GPS last sample report", Value: LUME1GPSLastSampleReport{}},
		{Service: 143, Subtype: 2, Name: "interstage status report", Value: LUME1InterstageStatusReport{}},
		{Service: 143, Subtype: 10, Name: "interstage configuration report", Value: LUME1InterstageConfigReport{}},
		{Service: 143, Subtype: 13, Name: "GSSB solar panel sensors report", Value: LUME1PanelReport{}},
		{Service: 143, Subtype: 15, Name: "FSS sensors report", Value: LUME1SunSensorReport{}},
		{Service: 150, Subtype: 2, Name: "TOTEM Service Status report", Value: LUME1TOTEMStatusReport{}},
		{Service: 150, Subtype: 21, Name: "extracted file report", Value: LUME1TOTEMExtractReport{}},
		{Service: 150, Subtype: 23, Name: "data erased report", Value: LUME1TOTEMEraseReport{}},
		{Service: 150, Subtype: 25, Name: "database report", Value: LUME1TOTEMDatabaseReport{}},
		{Service: 150, Subtype: 31, Name: "extracted file report", Value: LUME1TOTEMExtractReport{}},
		{Service: 150, Subtype: 33, Name: "data erased report", Value: LUME1TOTEMEraseReport{}},
		{Service: 150, Subtype: 35, Name: "database report", Value: LUME1TOTEMDatabaseReport{}},
		{Service: 150, Subtype: 37, Name: "loaded file report", Value: LUME1TOTEMLoadReport{}},
		{Service: 152, Subtype: 2, Name: "HUMPL Status report", Value: LUME1HUMPLStatusReport{}},
		{Service: 152, Subtype: 13, Name: "HUMPL message housekeeping", Value: LUME1HUMPLHousekeepingReport{}},
		{Service: 152, Subtype: 15, Name: "HUMPL message event-A", Value: LUME1HUMPLEventReport{}},
		{Service: 152, Subtype: 17, Name: "HUMPL message event-E", Value: LUME1HUMPLEventReport{}},
		{Service: 152, Subtype: 19, Name: "HUMPL memory test report", Value: LUME1HUMPLMemoryTestReport{}},
		{Service: 152, Subtype: 21, Name: "HUMPL reception packet test report", Value: LUME1HUMPLPacketTestReport{}},
		{Service: 152, Subtype: 23, Name: "HUMPL reception test report", Value: LUME1HUMPLReceptionTestReport{}},
		{Service: 152, Subtype: 25, Name: "HUMPL communication report", Value: LUME1HUMPLCommunicationReport{}},
		{Service: 152, Subtype: 27, Name: "HUMPL error report", Value: LUME1HUMPLErrorReport{}},
		{Service: 152, Subtype: 29, Name: "HUMPL signal report", Value: LUME1HUMPLSignalReport{}},
	}
}
