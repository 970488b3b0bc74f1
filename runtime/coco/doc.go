// Package coco is the runtime of the parsers that cocotag generates.
//
// Programs use [Pos], [Span], [Token], [Lexeme] and [Comments] in their rules, [Parser] in
// their methods, an [Option] to adjust a parse, and [Error], [ErrorList] and
// [Snippet] to report what went wrong.
//
// [Engine], [Frame], [Stack], [Slab], [Joined], [Convert], [Acquire], [Release],
// [Pending] and [Format1] are for generated code only. They keep working for
// every file that cocotag has generated, but using them by hand is not supported.
package coco
