package schema

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
)

// DigestSize is the length of the digest that the text of every format starts with.
const DigestSize = 32

// Text returns g in the current format. The text holds no back quote.
// The caller brings the hash function, so that parsers need not link one.
func (g *Grammar) Text(digest func([]byte) string) string {
	c := new(coder)
	c.section("format")
	c.word(strconv.Itoa(Version))
	g.code(c)
	c.out = append(c.out, '\n')
	return digest(c.out)[:DigestSize] + string(c.out)
}

// Parse reads what [Grammar.Text] wrote. It panics if the text is damaged, which only editing a generated file does.
func Parse(text string) *Grammar {
	c := &coder{reading: true, in: text[DigestSize:]}
	c.section("format")
	if c.word("") != strconv.Itoa(Version) {
		panic("coco: this parser needs a newer version of github.com/cocotag/cocotag")
	}
	g := new(Grammar)
	g.code(c)
	return g
}

// A coder moves values to a text of words, or from it.
type coder struct {
	reading bool
	in      string

	out              []byte
	depth, lineStart int

	words  []string // by kind
	kindOf map[string]int
	byName []int // the kinds, in an order that their numbers do not affect
}

const lineWidth = 110

func damaged() { panic("coco: the parser's tables are damaged; generate it again") }

// word writes a word, or reads one, and returns it.
func (c *coder) word(word string) string {
	if c.reading {
		word = c.peek()
		c.in = c.in[len(word):]
		return word
	}
	switch {
	case len(c.out)-c.lineStart > lineWidth:
		c.newline(c.depth + 1)
	case c.out[len(c.out)-1] > ' ':
		c.out = append(c.out, ' ')
	}
	c.out = append(c.out, word...)
	return word
}

func (c *coder) peek() string {
	for c.in != "" && c.in[0] <= ' ' {
		c.in = c.in[1:]
	}
	end := 0
	for end < len(c.in) && c.in[end] > ' ' {
		end++
	}
	if end == 0 {
		damaged()
	}
	return c.in[:end]
}

func (c *coder) newline(depth int) {
	if !c.reading {
		c.out = append(c.out, '\n')
		c.lineStart = len(c.out)
		c.out = append(c.out, strings.Repeat("\t", depth)...)
	}
}

func (c *coder) section(name string) {
	c.newline(0)
	if c.word(name) != name {
		damaged()
	}
}

// has moves the name of an optional part, and reports whether that part is there.
func (c *coder) has(name string, there bool) bool {
	if c.reading {
		next := c.peek()
		there = next[0] == '+' && next[1:] == name
	}
	if there && c.reading {
		c.word("")
	} else if there {
		c.word("+" + name)
	}
	return there
}

func (c *coder) flag(name string, b *bool) { *b = c.has(name, *b) }

func (c *coder) option(name string, n *int, absent int, code func(*int)) {
	if c.has(name, *n != absent) {
		code(n)
	} else {
		*n = absent
	}
}

func (c *coder) int(n *int) {
	if !c.reading {
		c.word(strconv.Itoa(*n))
		return
	}
	value, err := strconv.Atoi(c.word(""))
	if err != nil {
		damaged()
	}
	*n = value
}

func (c *coder) name(s *string) { *s = c.word(*s) }

var unspaced = strings.NewReplacer(" ", `\x20`, "`", `\x60`)

func quote(text string) string { return unspaced.Replace(strconv.QuoteToASCII(text)) }

// atString reports whether a string comes next, as the writer knows.
func (c *coder) atString(comes bool) bool { return comes || c.reading && c.peek()[0] == '"' }

func (c *coder) string(s *string) {
	text, err := strconv.Unquote(c.word(quote(*s)))
	if err != nil {
		damaged()
	}
	*s = text
}

func choice[T ~int](c *coder, value *T, names []string) {
	*value = T(slices.Index(names, c.word(names[*value])))
	if *value < 0 {
		damaged()
	}
}

func (c *coder) nameTerminals(terminals []Terminal) {
	c.kindOf = make(map[string]int, len(terminals))
	for kind, t := range terminals {
		word := cmp.Or(t.Name, "$"+roleNames[t.Role])
		if t.Literal != "" {
			word = quote(t.Literal)
		}
		c.words, c.kindOf[word], c.byName = append(c.words, word), kind, append(c.byName, kind)
	}
	slices.SortFunc(c.byName, c.compareKinds)
}

func (c *coder) compareKinds(a, b int) int { return strings.Compare(c.words[a], c.words[b]) }

func (c *coder) kind(kind *int) {
	known := false
	*kind, known = c.kindOf[c.word(c.words[*kind])]
	if !known {
		damaged()
	}
}

// kinds moves a set.
func (c *coder) kinds(kinds *[]int) {
	sorted := slices.SortedFunc(slices.Values(*kinds), c.compareKinds)
	list(c, &sorted, c.kind)
	slices.Sort(sorted)
	*kinds = sorted
}

func (c *coder) optionalKinds(name string, kinds *[]int) {
	if c.has(name, len(*kinds) > 0) {
		c.kinds(kinds)
	}
}

func (c *coder) optionalString(name string, s *string) {
	if c.has(name, *s != "") {
		c.string(s)
	}
}

func (c *coder) optionalInts(name string, numbers *[]int) {
	if c.has(name, len(*numbers) > 0) {
		list(c, numbers, c.int)
	}
}

// list moves items between brackets.
func list[T any](c *coder, items *[]T, code func(*T)) {
	if c.word("(") != "(" {
		damaged()
	}
	for i := 0; c.reading && c.peek() != ")" || !c.reading && i < len(*items); i++ {
		if c.reading {
			*items = append(*items, *new(T))
		}
		code(&(*items)[i])
	}
	c.word(")")
}

// lines is list with a line for each item.
func lines[T any](c *coder, items *[]T, code func(*T)) {
	c.depth++
	list(c, items, func(item *T) {
		c.newline(c.depth)
		code(item)
	})
	c.depth--
}
