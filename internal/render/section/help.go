package section

// Help explains a model or a test to a student. Formula is in the TeX subset of package mathml.
type Help struct {
	Summary string `json:"summary"`
	Formula string `json:"formula"`
	Assumes string `json:"assumes"`
	Fails   string `json:"fails"`
}
