package engine_test

import (
	"encoding/json"
	"flag"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"testing"

	"pgregory.net/rapid"

	"varlab/internal/study/report"
)

// Native Go and wasm round exp, log and long sums differently, and a flat
// likelihood magnifies that. docs/performance.md states this tolerance.
const platformTolerance = 1e-6

var reportsFile = flag.String("reports", "", "write the reports of the seeded cases to this file, to be compared natively")

func seededReports(t *testing.T) []*report.Report {
	reports := make([]*report.Report, 30)
	for seed := range reports {
		reports[seed] = rapid.Custom(func(draw *rapid.T) *report.Report {
			returns, settings := drawCase(draw)
			return analyze(t, csv(pricesOf(returns)), settings)
		}).Example(seed)
	}
	return reports
}

// reportsFromWasm runs this same test under js/wasm, and reads what it wrote.
func reportsFromWasm(t *testing.T) (reports []*report.Report) {
	if _, err := exec.LookPath("node"); err != nil {
		t.Skip("needs node on PATH")
	}
	file := filepath.Join(t.TempDir(), "reports.json")
	command := exec.Command("bash", "../../build.sh", "wasm-test", "-run", "^"+t.Name()+"$", "./internal/engine", "-reports", file)
	if output, err := command.CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, output)
	}
	text, err := os.ReadFile(file)
	if err == nil {
		err = json.Unmarshal(text, &reports)
	}
	if err != nil {
		t.Fatal(err)
	}
	return reports
}

func TestNativeAndWasmAgree(t *testing.T) {
	if *reportsFile != "" {
		if err := os.WriteFile(*reportsFile, []byte(jsonOf(t, seededReports(t))), 0o600); err != nil {
			t.Fatal(err)
		}
		return
	}
	if runtime.GOOS == "js" {
		t.Skip("the native test starts this one")
	}
	wasm := reportsFromWasm(t)
	for i, native := range seededReports(t) {
		for j, model := range native.Models {
			for k, level := range model.Levels {
				wantVaR, wantES := withNext(level)
				gotVaR, gotES := withNext(wasm[i].Models[j].Levels[k])
				for day := range wantVaR {
					wantNear(t, model.Label+" VaR", gotVaR[day], wantVaR[day], platformTolerance)
					if !math.IsNaN(wantES[day]) || !math.IsNaN(gotES[day]) {
						wantNear(t, model.Label+" ES", gotES[day], wantES[day], platformTolerance)
					}
				}
			}
		}
	}
}
