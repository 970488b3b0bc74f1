package interp

import (
	"bufio"
	"io"
	"strings"
	"unicode"

	"github.com/cocotag/cocotag/runtime/coco"
)

// begin starts a parse. In place of a lexer, it reads the names of tokens.
func (m *machine) begin(name, src string, r io.Reader, opts []coco.Option) {
	m.Begin(m.plan.Tables, m, name, src, r, opts)
	if !m.plan.Grammar.Source.HasLexer() {
		return
	}
	m.Replace(func(name string, r io.Reader) coco.Scanner {
		s := &wordScanner{in: bufio.NewReader(r), at: coco.Pos{Filename: name, Line: 1, Column: 1}, kinds: map[string]coco.Kind{}}
		for _, t := range m.plan.Grammar.Terminals {
			if t.Literal != "" || t.Decl != nil {
				s.kinds[m.plan.Word(t.Kind)], s.kinds[t.Name] = coco.Kind(t.Kind), coco.Kind(t.Kind)
			}
		}
		return s
	})
}

// A wordScanner reads tokens as examples spell them: IDENT + NUMBER "\n".
type wordScanner struct {
	in    *bufio.Reader
	at    coco.Pos
	kinds map[string]coco.Kind
}

// Next makes it a [coco.Scanner].
func (s *wordScanner) Next() (coco.Token, error) {
	var word strings.Builder
	for start := s.at; ; {
		r, size, err := s.in.ReadRune()
		if s.at.Offset, s.at.Column = s.at.Offset+size, s.at.Column+1; r == '\n' {
			s.at.Line, s.at.Column = s.at.Line+1, 1
		}
		switch {
		case err == nil && !unicode.IsSpace(r):
			word.WriteRune(r)
		case word.Len() > 0:
			kind, known := s.kinds[word.String()]
			if !known {
				kind = -1
			}
			return coco.Token{Kind: kind, Text: word.String(), Pos: start}, nil
		case err != nil:
			return coco.Token{}, err
		default:
			start = s.at
		}
	}
}
