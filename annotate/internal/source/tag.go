package source

import (
	"go/ast"
	"go/token"
	"go/types"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/cocotag/cocotag/core/cocol"
	"github.com/cocotag/cocotag/core/grammar"
)

// A fieldKey finds the syntax of a field by what export data keeps of it.
type fieldKey struct {
	file string
	line int
	name string // empty if embedded
}

type fieldSyntax struct {
	pos  token.Pos
	tag  *ast.BasicLit
	file *ast.File
}

func (p *Package) key(pos token.Pos, name string) fieldKey {
	position := p.fset.Position(pos)
	return fieldKey{filepath.Base(position.Filename), position.Line, name}
}

func (r *reader) noteFields(file *ast.File, typ ast.Expr) {
	for node := range ast.Preorder(typ) {
		structure, ok := node.(*ast.StructType)
		if !ok {
			continue
		}
		for _, field := range structure.Fields.List {
			for _, name := range field.Names {
				r.fields[r.key(name.Pos(), name.Name)] = fieldSyntax{name.Pos(), field.Tag, file}
			}
			if len(field.Names) == 0 {
				r.fields[r.key(field.Pos(), "")] = fieldSyntax{field.Pos(), field.Tag, file}
			}
		}
	}
}

// A Field is a struct field as it is written.
type Field struct {
	Pos  grammar.Pos
	Tag  *cocol.Source // the value of the coco key; nil if there is none
	File *ast.File     // nil if the source is not at hand
}

var tagPair = regexp.MustCompile(`^ *([^\x00- :"\x7f]+):("(?:[^"\\]|\\.)*")`)

// Field reads a field of one of the package's structs, given its whole tag.
// It reports a tag that seems meant for cocotag but is not in its form.
func (p *Package) Field(v *types.Var, tag string) (Field, grammar.Diagnostics) {
	name := v.Name()
	if v.Embedded() {
		name = ""
	}
	field := Field{Pos: p.Position(v.Pos())}
	place := func(int) grammar.Pos { return field.Pos }
	if syntax, ok := p.fields[p.key(v.Pos(), name)]; ok {
		field.Pos, field.File = p.Position(syntax.pos), syntax.file
		if syntax.tag != nil {
			if text, offsets, _ := unquote(syntax.tag.Value); text == tag {
				place = func(i int) grammar.Pos { return p.Position(syntax.tag.Pos() + token.Pos(offsets[i])) }
			}
		}
	}

	var diags grammar.Diagnostics
	var participle []int
	at := 0
	for match := tagPair.FindStringSubmatchIndex(tag); match != nil; match = tagPair.FindStringSubmatchIndex(tag[at:]) {
		start, end := at+match[4], at+match[5]
		switch tag[at+match[2] : at+match[3]] {
		case "coco":
			field.Tag = tagValue(tag, start, end, place, &diags)
			return field, diags
		case "parser":
			participle = []int{at + match[2], start, end}
		}
		at = end
	}
	switch rest := strings.TrimSpace(tag[at:]); {
	case participle != nil:
		pos := place(participle[0])
		diags.Errorf(pos, `the key parser: is participle's; cocotag reads coco:"…"`).Fix = &grammar.Fix{Pos: pos, Old: "parser", New: "coco"}
		// It is read as what was meant, so that one run tells all that must change.
		field.Tag = tagValue(tag, participle[1], participle[2], place, &diags)
	case strings.Contains(rest, "coco:"):
		diags.Errorf(place(at), `malformed struct tag; write coco:"…" on one line, with single quotes inside it`)
	case rest != "" && at == 0:
		diags.Errorf(place(0), "a tag needs the key coco; write `coco:%q`", strings.ReplaceAll(rest, `"`, "'"))
	}
	return field, diags
}

// tagValue decodes the quoted value tag[start:end]. Place locates a byte of tag.
func tagValue(tag string, start, end int, place func(int) grammar.Pos, diags *grammar.Diagnostics) *cocol.Source {
	text, offsets, ok := unquote(tag[start:end])
	if !ok {
		diags.Errorf(place(start+offsets[len(text)]), "invalid escape in a struct tag; write a backslash as \\\\")
		return nil
	}
	value := &cocol.Source{Text: text}
	var next grammar.Pos
	for i, offset := range offsets {
		if pos := place(start + offset); pos != next {
			value.Anchors = append(value.Anchors, cocol.Anchor{Offset: i, Pos: pos})
			next = pos
		}
		next.Column++
	}
	return value
}

// unquote decodes a Go string literal as far as it is valid. For each byte of
// the text, and for its end, it gives the offset in the literal.
func unquote(literal string) (text string, offsets []int, ok bool) {
	var decoded []byte
	at, end := 1, len(literal)-1
	for at < end {
		size := 1
		if literal[0] == '"' && literal[at] == '\\' {
			r, multibyte, tail, err := strconv.UnquoteChar(literal[at:end], '"')
			if err != nil {
				break
			}
			size = end - at - len(tail)
			if multibyte {
				decoded = utf8.AppendRune(decoded, r)
			} else {
				decoded = append(decoded, byte(r))
			}
		} else {
			decoded = append(decoded, literal[at])
		}
		for len(offsets) < len(decoded) {
			offsets = append(offsets, at)
		}
		at += size
	}
	return string(decoded), append(offsets, at), at == end
}
