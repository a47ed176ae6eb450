package orbcomm

// GatewayID is the number of a gateway control centre, the paper's NCC ID.
type GatewayID uint16

// Name is the country of the centre, or "" if the paper does not list the ID.
func (id GatewayID) Name() string {
	switch id {
	case 1:
		return "USA"
	case 120:
		return "Italy"
	case 121:
		return "Malaysia"
	case 123:
		return "Brazil"
	case 130:
		return "Japan"
	}
	return ""
}

// GroundStation is a gateway earth station, as it stood in May 2000.
type GroundStation struct {
	Name          string
	Location      Location  // as printed, with no height
	ControlCentre string    // the country of the centre that it serves
	Gateway       GatewayID // 0 where none had been given
	Status        string    // "Active", "Inactive", or the quarter that it was planned for
}

// GroundStations returns appendix A of Kenny's paper.
func GroundStations() []GroundStation {
	at := func(name string, latitude, longitude float64, centre string, id GatewayID, status string) GroundStation {
		return GroundStation{name, Location{LatitudeDeg: latitude, LongitudeDeg: longitude}, centre, id, status}
	}
	return []GroundStation{
		at("Chandler, Arizona", 34.46, -109.56, "USA", 1, "Active"),
		at("Tifton, Georgia", 31.50, -83.20, "USA", 1, "Active"),
		at("Arcade, New York", 42.52, -78.38, "USA", 1, "Active"),
		at("Wenatchee, Washington", 47.55, -120.17, "USA", 1, "Active"),
		at("Curacao, Netherlands Antilles", 12.50, -69.00, "USA", 1, "Active"),
		at("Quito, Ecuador", -0.13, -78.30, "USA", 0, "3Q 2000"),
		at("Matera, Italy", 40.65, 16.70, "Italy", 120, "Active"),
		at("Maghreb, Morocco", 33.53, -7.68, "Italy", 120, "Active"),
		at("Kitaura, Japan", 36.05, 140.31, "Japan", 130, "Active"),
		at("San Luis, Argentina", -33.83, -65.18, "Brazil", 123, "Active"),
		at("Rio de Janeiro, Brazil", -22.69, -42.87, "Brazil", 123, "Active"),
		at("Kijal, Malaysia", 4.63, 103.75, "Malaysia", 121, "Active"),
		at("Chong Ho Won, Korea", 37.14, 127.66, "Korea", 0, "Inactive"),
		at("Abidjan, Cote d'Ivoire", 5.19, -4.02, "South Africa", 0, "1Q 2000"),
		at("Cape Town, South Africa", -33.56, 18.22, "South Africa", 0, "2Q 2000"),
		at("Dar es Salaam, Tanzania", -6.48, 39.17, "South Africa", 0, "3Q 2000"),
		at("Izmir, Turkey", 38.25, 27.09, "Saudi Arabia", 0, "4Q 2000"),
		at("Jiddah, Saudi Arabia", 21.30, 39.12, "Saudi Arabia", 0, "2Q 2000"),
		at("Islamabad, Pakistan", 33.42, 73.10, "Saudi Arabia", 0, "2Q 2000"),
		at("Bangalore, India", 12.58, 77.36, "India", 0, "2Q 2000"),
		at("Delhi, India", 28.36, 77.12, "India", 0, "3Q 2000"),
		at("Shanghai, China", 31.14, 121.28, "China", 0, "3Q 2000"),
		at("Harbin, China", 45.45, 126.41, "China", 0, "4Q 2000"),
		at("Lhasa, China", 29.40, 91.09, "China", 0, "2Q 2001"),
		at("Moscow, Russia", 55.75, 37.58, "Russia", 0, "4Q 2000"),
		at("Kiev, Ukraine", 50.50, 30.47, "Ukraine", 0, "4Q 2000"),
	}
}
