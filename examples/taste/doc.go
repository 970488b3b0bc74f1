// Taste compiles a small imperative language to a stack machine and runs it.
//
//	taste [program]
//
// The program, from the file or else from standard input, reads its numbers
// from standard input:
//
//	var n;
//
//	proc factorial(n)
//	begin
//	  if n < 2 then return 1; end
//	  return n * factorial(n - 1);
//	end
//
//	begin
//	  read n;
//	  write n, "! is ", factorial(n);
//	end
//
// Values are 64-bit integers that wrap around, and variables start at zero. A
// name is declared before it is used. Comments are (* nested *) or run from --
// to the end of the line.
//
// The compiler is a Coco/R grammar, Taste.atg, whose actions emit code in one
// pass. The command's main is generated from the frame compiler.frm.
package main

//go:generate go run ../../cmd/cocotag -strict Taste.atg
