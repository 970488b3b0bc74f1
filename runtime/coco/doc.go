// Package coco is the runtime of the parsers that cocotag generates. It needs only the standard library.
//
// # In rules
//
// A parameter or field of type [Pos], [Span] or [Comments] is filled by its type.
// A label on a terminal can give a [Token] or a [Lexeme]. A method that takes a
// *[Parser] can look ahead, report errors and end the parse.
//
// # Starting a parse
//
// The generated Parse methods take any number of [Option] values, which set
// limits, a context and callbacks.
//
// # Errors
//
// A parse returns nil or an [ErrorList]. Each [Error] has a position and a message,
// and [Snippet] shows them with their source lines.
//
// # Scanning by hand
//
// A grammar can filter or replace its generated scanner with a [Scanner].
package coco
