package layout

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
)

// options are those of one tag. Whoever applies one takes it out, so that any
// left over is one that does not suit the field.
type options struct {
	left   map[string]string
	widths map[string]int
	err    error
}

func parseTag(tag string, widths map[string]int) (name string, o *options) {
	parts := strings.Split(tag, ",")
	o = &options{left: map[string]string{}, widths: widths}
	if strings.Contains(parts[0], "=") {
		o.failf("has %q for a name: put a comma before the first option", parts[0])
	}
	for _, part := range parts[1:] {
		key, value, _ := strings.Cut(strings.TrimSpace(part), "=")
		if o.has(key) {
			o.failf("has the option %q twice", key)
		}
		o.left[key] = value
	}
	return parts[0], o
}

func (o *options) failf(format string, args ...any) {
	if o.err == nil {
		o.err = fmt.Errorf(format, args...)
	}
}

func (o *options) clone() *options {
	return &options{left: maps.Clone(o.left), widths: o.widths, err: o.err}
}

func (o *options) has(key string) bool {
	_, ok := o.left[key]
	return ok
}

func (o *options) take(key string) (string, bool) {
	value, ok := o.left[key]
	delete(o.left, key)
	return value, ok
}

func (o *options) flag(key string) bool {
	value, ok := o.take(key)
	if value != "" {
		o.failf("has %s=%s, but that option takes no value", key, value)
	}
	return ok
}

// number takes a whole number from 1 to limit. A named width may also be 0.
func (o *options) number(key string, otherwise, limit int) int {
	text, ok := o.take(key)
	if !ok {
		return otherwise
	}
	n, err := strconv.Atoi(text)
	least := 1
	if name, named := strings.CutPrefix(text, "@"); named && key != "max" {
		if n, ok = o.widths[name]; !ok {
			o.failf("has %s=%s, which names no width of the profile", key, text)
		}
		least, err = 0, nil
		if key == "size" {
			if n%8 != 0 {
				o.failf("has size=%s, which is %d bits and not whole bytes", text, n)
			}
			n /= 8
		}
	}
	if err != nil || n < least || n > limit {
		o.failf("has %s=%s, want 1 to %d", key, text, limit)
		return otherwise
	}
	return n
}

func (o *options) float(key string, otherwise float64) float64 {
	text, ok := o.take(key)
	if !ok {
		return otherwise
	}
	v, err := strconv.ParseFloat(text, 64)
	if err != nil || math.IsNaN(v) || math.IsInf(v, 0) {
		o.failf("has %s=%s, want a number", key, text)
	}
	return v
}

// done returns the first fault, or one for an option that nobody took.
func (o *options) done() error {
	if o.err == nil && len(o.left) > 0 {
		return errors.New("cannot have the option " + strconv.Quote(slices.Sorted(maps.Keys(o.left))[0]))
	}
	return o.err
}
