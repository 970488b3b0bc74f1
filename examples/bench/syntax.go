package main

// The Go example has no //coco:syntax, so it is built twice: as it is, and with that.

// What the repeaters do.
const (
	parsingGo  = `func(_ any, err error) (int, error) { return 0, err }(new(grammar.Grammar).ParseString("", src))`
	buildingGo = `func(_ any, err error) (int, error) { return 0, err }(new(grammar.Grammar).Syntax("", src))`
	walkingGo  = `func() (int, error) {
		tree, err := new(grammar.Grammar).Syntax("", src)
		left := len(src)
		for node := range tree.Root().Descendants() {
			if node.Kind().String() != "Rule" {
				left -= len(node.Text())
			}
		}
		return left, err
	}()`
)

// withSyntaxTrees compares some work of the Go example with //coco:syntax to ParseString without it.
func withSyntaxTrees(work string) func() ([]pair, error) {
	return func() (pairs []pair, err error) {
		const anchor = "// ParseFile parses src"
		exported := []string{anchor, "type Grammar = grammar\n\n" + anchor}
		for _, pkg := range goPackages {
			sources, size, err := goFiles(pkg)
			if err != nil {
				return nil, err
			}
			with, err := variant{"trees", "../golang", work, append(exported, "type grammar struct", "//coco:syntax\ntype grammar struct")}.start(sources)
			if err != nil {
				return nil, err
			}
			without, err := variant{"plain", "../golang", parsingGo, exported}.start(sources)
			if err != nil {
				return nil, err
			}
			p, err := agreeing(with, without)
			if err != nil {
				return nil, err
			}
			p.name, p.bytes, p.elsewhere = pkg, repeats*size, true
			pairs = append(pairs, p)
		}
		return pairs, nil
	}
}
