package main

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// A file's text must not be able to start a line or steer the terminal, or it
// could pass for a verdict. All of it is printed through these.

// printable escapes line breaks, control codes and all else that does not print.
func printable(text string) string {
	var out strings.Builder
	for _, r := range text {
		if strconv.IsPrint(r) {
			out.WriteRune(r)
		} else {
			out.WriteString(strings.Trim(strconv.QuoteRune(r), "'"))
		}
	}
	return out.String()
}

// title quotes a program's name unless it is printable and starts plainly.
func title(name string) string {
	first, _ := utf8.DecodeRuneInString(name)
	if printable(name) == name && (unicode.IsLetter(first) || unicode.IsDigit(first)) {
		return name
	}
	return strconv.Quote(name)
}

// oneLine prints an expression, which may take several lines.
func oneLine(v fmt.Stringer) string { return printable(strings.Join(strings.Fields(v.String()), " ")) }
