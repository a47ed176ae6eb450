// Package pus reads and writes the telemetry and telecommands of the ECSS Packet
// Utilization Standard, PUS-A and PUS-C, and all that the satellite LUME-1 sends.
//
// Its layers, from the link up:
//
//	LUME1Frame, LUME1Assembler  LUME-1's transfer frame, and packets that span frames
//	Profile, Packet             the headers, time and checksum of a packet
//	Layout, Parameter           a tagged struct on the wire, and its values by name
//	Mission, Report             which struct each kind of packet holds
//
// LUME-1 is a ready-made [Mission]; [NewMission] makes your own:
//
//	frame, err := pus.DecodeLUME1Frame(packet.Data)
//	report, err := pus.LUME1.Decode(frame.Data)
//	if beacon, ok := report.Value.(*pus.LUME1PowerBeacon); ok {
//		fmt.Println(report.Time, beacon.BatteryVoltage, "mV")
//	}
//
// # Declaring a report
//
// A struct's fields follow each other on the wire without padding, most
// significant bit first. A tag gives the parameter's name, which is the field's
// if left out, and then options:
//
//	type Beacon struct {
//		Mode    uint8     `pus:"mode,bits=3"`
//		Temp    int16     `pus:"temp,bits=13,scale=0.1,unit=degC"`
//		Panels  [4]uint16 `pus:"panel,unit=mA"`
//		Version string    `pus:"version,size=8"`
//		Faults  []uint16  `pus:"fault,count=8"`
//	}
//
// A field is a sized integer, a bool (one bit), a float, a string, a [Timestamp],
// a whole ccsds.Packet, or a struct, array or slice of those. The tag "-" leaves
// it out. The options:
//
//	bits=N       the width of an integer, if less than its type's
//	le           a little-endian number or count
//	scale=X      the value is raw*scale + offset
//	offset=X
//	unit=U       the unit of that value
//	size=N       a string or slice of N elements; a string is padded with NULs
//	count=N      a string or slice that follows its length, of N bits
//	count=Field  one whose length is an earlier field, which encoding computes
//	max=N        the most elements that it may have
//	spare        kept, but not listed as a parameter
//
// A string or slice with neither size nor count takes the bytes that the other
// fields leave. Options on an array or slice apply to its elements. In place of
// N, @Name is the field of that name in the profile's [Widths]. Only numbers may
// begin inside a byte, and a report or an element of a slice is whole bytes.
//
// Parameters of elements and inner structs are named panel_0 and outer_inner; an
// embedded struct adds no prefix.
package pus
