package main

import (
	"encoding/hex"
	"encoding/json"
	"fmt"
	"math"
	"reflect"
	"strconv"
	"strings"
	"time"
)

// fields is a JSON object or a CSV row, in order.
type fields []field

// field holds a number, bool, string, time, []byte (written as hex), an
// enumeration (written by name), nested fields, a slice of those, or nil.
type field struct {
	key   string
	value any
}

// scalar reduces a value to nil, a string, a json.Number or a bool, where it is one.
func scalar(value any) (reduced any, ok bool) {
	switch v := value.(type) {
	case nil:
		return nil, true
	case time.Time:
		if v.IsZero() {
			return nil, true
		}
		return v.UTC().Format(time.RFC3339Nano), true
	case []byte:
		return hex.EncodeToString(v), true
	case fmt.Stringer:
		return v.String(), true
	}
	switch v := reflect.ValueOf(value); {
	case v.Kind() == reflect.String:
		return v.String(), true
	case v.Kind() == reflect.Bool:
		return v.Bool(), true
	case v.CanInt():
		return json.Number(strconv.FormatInt(v.Int(), 10)), true
	case v.CanUint():
		return json.Number(strconv.FormatUint(v.Uint(), 10)), true
	case v.CanFloat():
		return finite(v.Float(), v.Type().Bits()), true
	}
	return nil, false
}

// finite is nil for what JSON has no number for.
func finite(f float64, bits int) any {
	if math.IsNaN(f) || math.IsInf(f, 0) {
		return nil
	}
	notation := byte('f')
	if size := math.Abs(f); size != 0 && (size < 1e-6 || size >= 1e21) {
		notation = 'e'
	}
	return json.Number(strconv.FormatFloat(f, notation, -1, bits))
}

func appendJSON(dst []byte, value any) []byte {
	if object, ok := value.(fields); ok {
		dst = append(dst, '{')
		for i, f := range object {
			dst = appendJSON(append(appendJSONString(appendComma(dst, i), f.key), ':'), f.value)
		}
		return append(dst, '}')
	}
	if reduced, ok := scalar(value); ok {
		switch v := reduced.(type) {
		case string:
			return appendJSONString(dst, v)
		case json.Number:
			return append(dst, v...)
		case bool:
			return strconv.AppendBool(dst, v)
		}
		return append(dst, "null"...)
	}
	list := reflect.ValueOf(value)
	if list.Kind() != reflect.Slice && list.Kind() != reflect.Array {
		return appendJSONString(dst, fmt.Sprint(value))
	}
	dst = append(dst, '[')
	for i := range list.Len() {
		dst = appendJSON(appendComma(dst, i), list.Index(i).Interface())
	}
	return append(dst, ']')
}

func appendComma(dst []byte, index int) []byte {
	if index == 0 {
		return dst
	}
	return append(dst, ',')
}

// appendJSONString escapes all that a terminal could act on, which is more
// than encoding/json does. Bytes that are not UTF-8 become U+FFFD.
func appendJSONString(dst []byte, s string) []byte {
	dst = append(dst, '"')
	for _, r := range s {
		switch {
		case r == '"' || r == '\\':
			dst = append(dst, '\\', byte(r))
		case r <= 0xFFFF && !strconv.IsPrint(r):
			dst = fmt.Appendf(dst, `\u%04x`, r)
		default:
			dst = append(dst, string(r)...)
		}
	}
	return append(dst, '"')
}

func csvCell(value any) string {
	reduced, ok := scalar(value)
	if !ok {
		return string(appendJSON(nil, value))
	}
	switch v := reduced.(type) {
	case nil:
		return ""
	case string:
		return defuse(printable(v))
	}
	return fmt.Sprint(reduced)
}

// defuse stops a spreadsheet from taking text for a formula, also where it
// splits the line at semicolons.
func defuse(cell string) string {
	parts := strings.Split(cell, ";")
	for i, part := range parts {
		if start := strings.TrimLeft(part, ` "`); start != "" && strings.ContainsRune("=+-@", rune(start[0])) {
			parts[i] = "'" + part
		}
	}
	return strings.Join(parts, ";")
}
