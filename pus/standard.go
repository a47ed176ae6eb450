package pus

import "slices"

// standardDefinitions are the reports that every mission starts with.
func standardDefinitions(v Version) []Definition {
	all := []Definition{
		{Service: 1, Subtype: 1, Name: "successful acceptance verification report", Value: SuccessReport{}},
		{Service: 1, Subtype: 2, Name: "failed acceptance verification report", Value: FailureReport{}},
		{Service: 1, Subtype: 3, Name: "successful start of execution verification report", Value: SuccessReport{}},
		{Service: 1, Subtype: 4, Name: "failed start of execution verification report", Value: FailureReport{}},
		{Service: 1, Subtype: 5, Name: "successful progress of execution verification report", Value: ProgressReport{}},
		{Service: 1, Subtype: 6, Name: "failed progress of execution verification report", Value: ProgressFailureReport{}},
		{Service: 1, Subtype: 7, Name: "successful completion of execution verification report", Value: SuccessReport{}},
		{Service: 1, Subtype: 8, Name: "failed completion of execution verification report", Value: FailureReport{}},
		{Service: 1, Subtype: 10, Name: "failed routing verification report", Value: FailureReport{}},
		{Service: 3, Subtype: 10, Name: "housekeeping parameter report structure report", Value: StructureReport{}},
		{Service: 3, Subtype: 12, Name: "diagnostic parameter report structure report", Value: StructureReport{}},
		{Service: 3, Subtype: 25, Name: "housekeeping parameter report"},
		{Service: 3, Subtype: 26, Name: "diagnostic parameter report"},
		{Service: 3, Subtype: 35, Name: "housekeeping parameter report periodic generation properties report", Value: GenerationReport{}},
		{Service: 3, Subtype: 36, Name: "diagnostic parameter report periodic generation properties report", Value: GenerationReport{}},
		{Service: 3, Subtype: 41, Name: "parameter functional reporting definition report", Value: FunctionalReport{}},
		{Service: 5, Subtype: 1, Name: "informative event report", Value: EventReport{}},
		{Service: 5, Subtype: 2, Name: "low severity anomaly report", Value: EventReport{}},
		{Service: 5, Subtype: 3, Name: "medium severity anomaly report", Value: EventReport{}},
		{Service: 5, Subtype: 4, Name: "high severity anomaly report", Value: EventReport{}},
		{Service: 5, Subtype: 8, Name: "disabled event definitions list report", Value: DisabledEventsReport{}},
		{Service: 6, Subtype: 6, Name: "dumped raw memory data report", Value: MemoryDumpReport{}},
		{Service: 6, Subtype: 10, Name: "checked raw memory data report", Value: MemoryCheckReport{}},
		{Service: 9, Subtype: 2, Name: "CUC time report", Value: TimeReport{}},
		{Service: 9, Subtype: 3, Name: "CDS time report", Value: TimeReport{}},
		{Service: 11, Subtype: 10, Name: "time-based schedule detail report", Value: ScheduleDetailReport{}},
		{Service: 11, Subtype: 13, Name: "time-based schedule summary report", Value: ScheduleSummaryReport{}},
		{Service: 15, Subtype: 13, Name: "packet store content summary report", Value: StoreSummaryReport{}},
		{Service: 15, Subtype: 19, Name: "packet store status report", Value: StoreStatusReport{}},
		{Service: 17, Subtype: 2, Name: "are-you-alive connection test report (pong)", Value: AliveReport{}},
		{Service: 20, Subtype: 2, Name: "parameter value report", Value: ParameterValueReport{}},
		{Service: 21, Subtype: 7, Name: "request sequence execution status report", Value: SequenceStatusReport{}},
		{Service: 21, Subtype: 10, Name: "request sequence checksum report", Value: SequenceChecksumReport{}},
		{Service: 21, Subtype: 14, Name: "aborted request sequence report", Value: SequenceAbortReport{}},
	}
	if v == VersionA {
		return slices.DeleteFunc(all, func(d Definition) bool { return !sameInVersionA(d) })
	}
	return all
}

// sameInVersionA picks the reports that the older standard lays out alike.
func sameInVersionA(d Definition) bool {
	switch d.Service {
	case 1:
		return d.Subtype <= 8
	case 3:
		return d.Value == nil
	case 5:
		return d.Subtype <= 4
	}
	return d.Service == timeService || d.Service == 17
}
