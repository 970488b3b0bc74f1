// Toml reads the TOML files that are named, or standard input, and prints each as JSON.
package main

import (
	"encoding/json"
	"flag"
	"fmt"
	"math"
	"os"
	"time"

	"github.com/cocotag/cocotag/examples/internal/cli"
	"github.com/cocotag/cocotag/examples/toml"
)

func main() {
	flag.Parse()
	out := json.NewEncoder(os.Stdout)
	out.SetIndent("", "  ")
	out.SetEscapeHTML(false)
	os.Exit(cli.EachFile(flag.Args(), func(name, src string) error {
		document, err := toml.ParseString(name, src)
		if err != nil {
			return err
		}
		return out.Encode(forJSON(document))
	}))
}

// forJSON turns what JSON has no form for into strings.
func forJSON(value any) any {
	switch v := value.(type) {
	case map[string]any:
		for name, inner := range v {
			v[name] = forJSON(inner)
		}
	case []any:
		for i, inner := range v {
			v[i] = forJSON(inner)
		}
	case float64:
		if math.IsInf(v, 0) || math.IsNaN(v) {
			return fmt.Sprint(v)
		}
	case time.Time:
		return v.Format(time.RFC3339Nano)
	case fmt.Stringer:
		return v.String()
	}
	return value
}
