// Package yaccjson is the peer made with goyacc: JSON to any, with a
// hand-written lexer and the handlers of examples/json.
package yaccjson

//go:generate go tool goyacc -l -v "" -o parser.go json.y
