package yacc

import (
	"errors"
	"slices"

	"github.com/cocotag/cocotag/runtime/coco"
)

//go:generate go run ../../cmd/cocotag -strict

// syntax is the grammar of a .y file. Its methods only collect what is written.
//
//coco:grammar File
//coco:chars nameStart = letter + "_.$" .
//coco:chars inTag = ANY - ">\r\n" .
//coco:chars inChar = ANY - "'\\\r\n" .
//coco:chars inString = ANY - '"' - "\\\r\n" .
//coco:chars onLine = ANY - "\r\n" .
//coco:token name = nameStart { nameStart | digit | "-" } .
//coco:token number = digit { digit } | "0x" /[0-9a-fA-F]+/ .
//coco:token character = "'" { inChar | "\\" onLine } "'" .
//coco:token quoted = '"' { inString | "\\" onLine } '"' .
//coco:token tag = "<" { inTag } ">" .
//coco:token keyword = "%" letter { letter | "-" | "_" } .
//coco:token prologue = "%{" UNTIL("%}") .
//coco:token code .
//coco:token epilogue .
//coco:comment FROM "/*" TO "*/"
//coco:comment FROM "//" TO "\n"
//coco:allow BYTES
//coco:describe name "a name"
//coco:describe number "a number"
//coco:describe character "a character"
//coco:describe quoted "a string"
//coco:describe tag "a <field>"
//coco:describe prologue "%{"
//coco:describe code "Go code in braces"
//coco:describe epilogue "%%"
//coco:describe Declaration "a declaration"
//coco:describe Symbol "a symbol"
//coco:describe Rule "a rule"
//coco:rule File = { Declaration | ";" } "%%" Rule { Rule } [ Epilogue ] .
type syntax struct {
	declarations []declaration
	rules        []rule
	epilogue     *word
}

// A word is a token. Its text tells what kind it is.
type word = coco.Lexeme

// A declaration is a %keyword with what follows it, or Go code between %{ and %}.
type declaration struct {
	keyword word
	words   []word
}

type rule struct {
	name         word
	alternatives []alternative
}

type alternative struct {
	opener word // the colon or bar
	words  []word
}

//coco:rule Declaration = keyword:prologue
//coco:rule   | keyword:"%start" words:name
//coco:rule   | keyword:( "%union" | "%struct" ) [ name ] words:code
//coco:rule   | keyword:( "%token" | "%term" | "%left" | "%right" | "%nonassoc" | "%binary" | "%precedence" | "%type" | "%nterm" )
//coco:rule     { words:tag | words:Symbol [ words:number ] | "," }
//coco:rule   | keyword:"%error" words:Symbol { words:Symbol } ":" words:quoted
//coco:rule   | keyword:keyword { Symbol | tag | number | code | "=" } .
func (s *syntax) declare(keyword word, words []word) {
	s.declarations = append(s.declarations, declaration{keyword, words})
}

//coco:rule Symbol = w:name | w:character | w:quoted .
func (*syntax) symbol(w word) word { return w }

//coco:rule Rule = name:name colon:":" words:Body { rest:Alternative | ";" } .
func (s *syntax) rule(name, colon word, words []word, rest []alternative) {
	s.rules = append(s.rules, rule{name, slices.Insert(rest, 0, alternative{colon, words})})
}

//coco:rule Alternative = bar:"|" words:Body .
func (*syntax) alternative(bar word, words []word) alternative { return alternative{bar, words} }

//coco:rule Body = { words:Symbol | [ "=" ] words:code | words:( "%prec" | "%=" ) words:Symbol | words:"%empty" } .
func (*syntax) body(words []word) []word { return words }

//coco:rule Epilogue = text:epilogue .
func (s *syntax) end(text word) { s.epilogue = &text }

//coco:scanner epilogue
func (*syntax) scanEpilogue(rest string, atEOF bool) (int, error) {
	switch {
	case len(rest) >= 2 && rest[:2] != "%%":
		return 0, nil
	case !atEOF:
		return 0, coco.ErrMore
	case len(rest) < 2:
		return 0, nil
	}
	return len(rest), nil
}

//coco:scanner code
func (*syntax) scanCode(rest string, atEOF bool) (int, error) {
	if rest == "" || rest[0] != '{' {
		return 0, nil
	}
	depth := 0
	for i := range bare(rest) {
		switch rest[i] {
		case '{':
			depth++
		case '}':
			if depth--; depth == 0 {
				return i + 1, nil
			}
		}
	}
	if !atEOF {
		return 0, coco.ErrMore
	}
	return 0, errors.New(`this "{" is never closed`)
}
