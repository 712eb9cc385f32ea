package section

// Help explains a model or a test to a student. Formula is TeX.
type Help struct {
	Summary string `json:"summary"`
	Formula string `json:"formula"`
	Assumes string `json:"assumes"`
	Fails   string `json:"fails"`
}
