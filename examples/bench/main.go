// Bench runs cocotag's parsers beside their peers, and prints the tables of
// docs/performance.md. It checks first that each pair gives the same result.
//
// Usage, in this directory:
//
//	go run . [-only regexp] [-rounds n] [-files] [-cpuprofile file]
package main

import (
	"encoding/json"
	"flag"
	"fmt"
	"log"
	"os"
	"regexp"
	"runtime/pprof"

	"github.com/bytedance/sonic"
	goccy "github.com/goccy/go-json"

	"github.com/cocotag/cocotag/examples/bench/searched"
	"github.com/cocotag/cocotag/examples/bench/untuned"
)

// A comparison is one row of the table.
type comparison struct {
	work, peer    string
	atLeast, goal float64 // of the peer's time over ours; 0 if there is no target
	pairs         func() ([]pair, error)
}

// A pair is the same job done by both sides, once checked to agree.
type pair struct {
	name       string
	bytes      int
	ours, peer func()
	elsewhere  bool // the work, and so its allocations, happen in another process
}

func comparisons() []comparison {
	return []comparison{
		{"Validate JSON, UTF-8 checked", "`fastjson.Validate`", 1.5, 2, perJSONFile(validateJSON)},
		{"Validate JSON, UTF-8 checked", "`sonic.Valid`", 1.2, 1.5, perJSONFile(validateBeside(sonic.Valid))},
		{"Validate JSON, UTF-8 checked", "goccy's `Valid`", 1.2, 1.5, perJSONFile(validateBeside(goccy.Valid))},
		{"JSON to `any`", "`json.Unmarshal`", 2.3, 3, perJSONFile(decodeBeside(json.Unmarshal))},
		{"JSON to `any`", "`sonic.UnmarshalString`", 1.2, 1.5, perJSONFile(sonicJSON)},
		{"JSON to `any`", "goccy's `Unmarshal`", 1.2, 1.5, perJSONFile(decodeBeside(goccy.Unmarshal))},
		{"JSON to `any`, same handlers", "goyacc, hand-written lexer", 1.4, 2, perJSONFile(yaccJSON)},
		{"JSON to `any`, imported from goyacc", "goyacc, same lexer and actions", 1, 1.5, perJSONFile(importedJSON)},
		{"JSON to tagged structs", "participle v2", 60, 100, perJSONFile(taggedJSON)},
		{"Go source to `go/ast`", "go/parser", 1.6, 2.5, goSource},
		{"GraphQL to a tree", "gqlparser", 2, 3, graphQL},
		{"Lua to a tree", "gopher-lua's `parse`", 4, 8, luaSource},
		{"Lua, with long strings as modes", "gopher-lua's `parse`", 4, 8, luaWithModes},
		{"TOML to a map", "go-toml/v2", 1.2, 2, tomlDocuments},
		{"CSV to `[][]string`", "encoding/csv", 1.3, 2, against(new(untuned.CSV), readCSV, csvFile)},
		{"CSV, with `Peek` at each line end", "encoding/csv", 1.3, 2, against(new(untuned.PeekingCSV), readCSV, csvFile)},
		{"A Python-like file", "written by hand", 1, 1.5, against(new(untuned.Python), untuned.PythonByHand, pythonFile)},
		{"A template full of holes", "written by hand", 1, 1.5, against(new(untuned.Template), untuned.TemplateByHand, templateFile)},
		{"A 56-byte URL to a tagged struct", "net/url", 0.4, 1, shortURL},
		{"A 30-byte expression", "participle v2", 20, 50, shortExpression},
		{"`Parse` from a reader, validating", "our `ParseString`", 0.85, 0.95, perJSONFile(streamValidate)},
		{"`Parse` from a reader, to `any`", "our `ParseString`", 0.85, 0.95, perJSONFile(streamDecode)},
		{"A mode, hardly used", "ours without it", 0.75, 1, aMode.cost},
		{"`indent`, hardly used", "ours without it", 0.75, 1, indentation.cost},
		{"Soft keywords, hardly used", "ours without them", 0.75, 1, softKeywords.cost},
		{"A soft class, hardly used", "ours without it", 0.75, 1, aSoftClass.cost},
		{"Comments with spans, few comments", "ours without them", 0.75, 1, spansAndComments.cost},
		{"Go source to a syntax tree", "our `ParseString`", 0.4, 0, withSyntaxTrees(buildingGo)},
		{"Go source to a syntax tree, and a walk of it", "our `ParseString`", 0, 0, withSyntaxTrees(walkingGo)},
		{"`ParseString` with `//coco:syntax`", "ours without it", 0.75, 1, withSyntaxTrees(parsingGo)},
		{"Arrow functions, as written", "ours, factored by hand", 0.6, 0.9, asWritten(new(searched.Arrows), new(searched.FactoredArrows), arrowStatements)},
		{"Subqueries, as written", "ours, factored by hand", 0.6, 0.9, asWritten(new(searched.Queries), new(searched.FactoredQueries), queryStatements)},
		{"Generate `examples/json`", "`stringer`", 1 / 2.0, 1 / 1.2, generateExample("json")},
		{"Generate `examples/golang`", "`stringer`", 1 / 10.0, 0, generateExample("golang")},
		{"Generate 1,000 rules, 500 keywords", "a tenth of that", 1 / 15.0, 0, generateLarge},
		{"Generate 2,500 alternatives, shaped like SQL", "`stringer`", 1 / 50.0, 1 / 15.0, generateSQL},
		{"Valid input, validating", "ours without recovery and limits", 0.9, 0, recoveryOverhead(validating)},
		{"Valid input, to `any`", "ours without recovery and limits", 0.9, 0, recoveryOverhead(decoding)},
		{"Ten times the valid input", "ten parses of a tenth", 0, 0, growth(false)},
		{"Ten times the broken input", "ten parses of a tenth", 0, 0, growth(true)},
		{"Ten times the input that takes searches", "ten parses of a tenth", 10 / 13.0, 1, searchGrowth},
	}
}

func main() {
	log.SetFlags(0)
	only := flag.String("only", "", "run the rows whose work and peer match this `regexp`")
	rounds := flag.Int("rounds", 15, "times that each side is measured")
	files := flag.Bool("files", false, "add a row for each input")
	profile := flag.String("cpuprofile", "", "profile our side alone into this `file`, and print no table")
	flag.Parse()
	pattern, err := regexp.Compile(*only)
	if err != nil {
		log.Fatal(err)
	}
	if err := run(pattern, max(*rounds, 1), *files, *profile); err != nil {
		log.Fatal(err)
	}
}

func run(only *regexp.Regexp, rounds int, files bool, profile string) (err error) {
	if scratch, err = os.MkdirTemp("", "bench"); err != nil {
		return err
	}
	defer os.RemoveAll(scratch)
	var rows []row
	var profiled []pair
	for _, c := range comparisons() {
		if !only.MatchString(c.work + " " + c.peer) {
			continue
		}
		pairs, err := c.pairs()
		if err != nil {
			return fmt.Errorf("%s: %w", c.work, err)
		}
		if profile != "" {
			profiled = append(profiled, pairs...)
			continue
		}
		r := row{comparison: c}
		for _, p := range pairs {
			r.results = append(r.results, measure(p, rounds))
		}
		rows = append(rows, r)
	}
	if profile != "" {
		return profileOurs(profiled, rounds, profile)
	}
	printTable(os.Stdout, rows, files)
	printChart(os.Stdout, rows)
	return nil
}

func profileOurs(pairs []pair, rounds int, path string) error {
	out, err := os.Create(path)
	if err != nil {
		return err
	}
	if err := pprof.StartCPUProfile(out); err != nil {
		return err
	}
	for _, p := range pairs {
		for range rounds {
			timeOnce(p.ours)
		}
	}
	pprof.StopCPUProfile()
	return out.Close()
}
