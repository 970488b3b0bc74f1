package untuned

import (
	"strings"

	"github.com/cocotag/cocotag/runtime/coco"
)

// CSV reads RFC 4180, with a line end after each record.
//
//coco:grammar File
//coco:ignore NONE
//coco:token text = /[^,"\r\n]+/ .
type CSV struct{}

//coco:token quoted = /"([^"]|"")*"/ .
func (CSV) quoted(text string) string { return undouble(text) }

//coco:rule File = { records:Record newline } .
func (CSV) file(records [][]string) [][]string { return records }

//coco:rule Record = fields:Field { "," fields:Field } .
func (CSV) record(fields []string) []string { return fields }

//coco:rule Field = [ value:text | value:quoted ] .
func (CSV) field(value string) string { return value }

func undouble(quoted string) string { return strings.ReplaceAll(quoted[1:len(quoted)-1], `""`, `"`) }

// PeekingCSV is [CSV] where the last line end is optional, which a resolver sees to.
//
//coco:grammar File
//coco:ignore NONE
//coco:token text = /[^,"\r\n]+/ .
type PeekingCSV struct{}

//coco:token quoted = /"([^"]|"")*"/ .
func (PeekingCSV) quoted(text string) string { return undouble(text) }

//coco:rule File = records:Record { IF(g.goesOn(parser)) newline records:Record } [ newline ] .
func (PeekingCSV) file(records [][]string) [][]string { return records }

func (PeekingCSV) goesOn(p *coco.Parser) bool { return p.Peek(2).Kind != 0 }

//coco:rule Record = fields:Field { "," fields:Field } .
func (PeekingCSV) record(fields []string) []string { return fields }

//coco:rule Field = [ value:text | value:quoted ] .
func (PeekingCSV) field(value string) string { return value }
