// Command typescript writes web/engine/schema.ts, the TypeScript declarations of the engine's JSON, from the Go source
// and its comments. build.sh runs it from the top of the checkout. contract.go says which types it declares.
package main

import (
	"log"
	"os"
)

const header = "// Written from the Go types by internal/typescript at every build. Do not edit.\n\n"

func main() {
	source, err := readSource(os.DirFS("internal"))
	if err != nil {
		log.Fatal(err)
	}
	text, err := generate(source, varlab)
	if err != nil {
		log.Fatal(err)
	}
	if err := os.WriteFile("web/engine/schema.ts", []byte(header+text+optionKinds()), 0o644); err != nil {
		log.Fatal(err)
	}
}
