package view_test

import (
	"bytes"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// TestEveryTableFitsAnA4Article compiles the tables of every view, where TeX is installed.
func TestEveryTableFitsAnA4Article(t *testing.T) {
	if _, err := exec.LookPath("pdflatex"); err != nil {
		t.Skip("pdflatex is not installed")
	}
	file := prices(700, "Société_Générale_&_Cie_50%_#1_preferred_shares", "WWWWWWWWWWWWWWWWWWWW", "A rather long name {with} ~odd^ $signs")
	const settings = `{"window":250,"refit":250,"side":"both","portfolio":{"value":1e9},"sweep":[{"window":[100,200,250]}]}`
	var tables strings.Builder
	packages := map[string]bool{}
	for _, view := range strings.Fields(`overview forecast explain orders backtest compare basel overtime regimes diagnostics portfolio correlations stress
		sweep sweep","place-model":"columns","place-level":"columns`) {
		for _, block := range show(t, file, settings, `{"view":"`+view+`"}`).Blocks {
			if block.Table == nil {
				continue
			}
			text := block.Table.LaTeX()
			needs := regexp.MustCompile(`^% Needs \\usepackage\{(.*)\}`).FindStringSubmatch(text)[1]
			packages[needs] = true
			for environment, name := range map[string]string{`\arraybackslash`: "array", `\begin{longtable}`: "longtable"} {
				if strings.Contains(text, environment) != strings.Contains(needs, name) {
					t.Errorf("%s says that it needs %s", block.Table.Title, needs)
				}
			}
			tables.WriteString(text + "\\clearpage\n")
		}
	}
	for _, size := range []string{"10pt", "12pt"} {
		folder := t.TempDir()
		document := fmt.Sprintf("\\documentclass[a4paper,%s]{article}\n\\usepackage{%s}\n\\begin{document}\n%s\\end{document}\n",
			size, strings.Join(slices.Collect(maps.Keys(packages)), ","), &tables)
		if err := os.WriteFile(filepath.Join(folder, "tables.tex"), []byte(document), 0o644); err != nil {
			t.Fatal(err)
		}
		latex := exec.Command("pdflatex", "-interaction=nonstopmode", "-no-shell-escape", "tables.tex")
		latex.Dir = folder
		log, err := latex.CombinedOutput()
		if faults := regexp.MustCompile(`(?m)^(Overfull|!|.*Float too large).*\n.*`).FindAll(log, 8); err != nil || faults != nil {
			t.Errorf("at %s: %v\n%s", size, err, bytes.Join(faults, []byte("\n")))
		}
	}
}
