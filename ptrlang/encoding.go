package ptrlang

import (
	"encoding/json"
	"fmt"
	"math/big"
	"strings"

	"github.com/ptrlang/ptrgc/gc"
	"github.com/ptrlang/ptrgc/internal/codec"
	"github.com/ptrlang/ptrgc/internal/text"
	"github.com/ptrlang/ptrgc/ptrlang/internal/bignum"
)

// String formats a number in decimal, and an address as "&7+2".
func (v Value) String() string {
	if n := v.big.Number(); n != nil {
		return n.String()
	}
	return v.word.String()
}

// Format formats an address as its String, and a number as a big.Int does, except that
// %q quotes it and %+v adds no sign.
func (v Value) Format(f fmt.State, verb rune) { codec.Format(f, verb, v, v.number) }

// MarshalText returns v's String.
func (v Value) MarshalText() ([]byte, error) { return []byte(v.String()), nil }

// maxTextDigits is the length of the longest number that a machine holds by default.
const maxTextDigits = 1_262_612

// UnmarshalText is the inverse of [Value.MarshalText]. An address that it gives
// belongs to no machine. A number with more digits than any that the default
// [Config.MaxNumberBits] allows gives [ErrLimit].
func (v *Value) UnmarshalText(data []byte) error {
	s := string(data)
	if n := len(strings.TrimLeft(s, "+-")); n > maxTextDigits {
		return fmt.Errorf("%w: got %d characters, want a number of at most %d digits", ErrLimit, n, maxTextDigits)
	}
	if n := bignum.Parse(s); n != nil {
		*v = BigInt(n)
		return nil
	}
	var addr gc.Value
	if addr.UnmarshalText(data) != nil || !addr.IsAddress() || !v.setAddress(addr.ID(), addr.Offset()) {
		return fmt.Errorf("%w: got %s, want an integer or an address such as &7+2", ErrType, text.Shorten(s))
	}
	return nil
}

// setAddress sets v to the address with the given object id and offset. It reports false, and
// leaves v alone, if either is out of range.
func (v *Value) setAddress(object, offset int) bool {
	ok := object >= 1 && 0 <= offset && offset <= 1<<28
	if ok {
		*v = Value{word: gc.Address(object, offset)}
	}
	return ok
}

// MarshalJSON encodes a number as a JSON number, and an address as
// {"object":7,"offset":2}.
func (v Value) MarshalJSON() ([]byte, error) {
	if object, offset, ok := v.Address(); ok {
		return fmt.Appendf(nil, `{"object":%d,"offset":%d}`, object, offset), nil
	}
	return v.MarshalText()
}

// UnmarshalJSON is the inverse of [Value.MarshalJSON], with the limit of
// [Value.UnmarshalText]. It also takes a JSON string that holds the value's text,
// which is the form of a map's key.
func (v *Value) UnmarshalJSON(data []byte) error {
	if string(data) == "null" {
		return nil
	}
	if len(data) > 0 && strings.IndexByte("+-0123456789", data[0]) >= 0 {
		return v.UnmarshalText(data)
	}
	var quoted string
	if json.Unmarshal(data, &quoted) == nil {
		return v.UnmarshalText([]byte(quoted))
	}
	addr := struct{ Object, Offset int32 }{Offset: -1}
	if json.Unmarshal(data, &addr) != nil || !v.setAddress(int(addr.Object), int(addr.Offset)) {
		return fmt.Errorf(`%w: got %s, want an integer or an address such as {"object":7,"offset":2}`,
			ErrType, text.Shorten(string(data)))
	}
	return nil
}

// GobEncode encodes a number as a big.Int does, and an address as its String.
func (v Value) GobEncode() ([]byte, error) {
	if n := v.number(); n != nil {
		return n.GobEncode()
	}
	return v.MarshalText()
}

// GobDecode is the inverse of [Value.GobEncode].
func (v *Value) GobDecode(data []byte) error {
	if len(data) > 0 && data[0] == '&' {
		return v.UnmarshalText(data)
	}
	var n big.Int
	if err := n.GobDecode(data); err != nil {
		return fmt.Errorf("%w: %w", ErrType, err)
	}
	*v = BigInt(&n)
	return nil
}

var errorKinds = codec.Kinds{
	{Name: "syntax", Err: ErrSyntax}, {Name: "divide-by-zero", Err: ErrDivideByZero}, {Name: "type", Err: ErrType},
	{Name: "bounds", Err: ErrBounds}, {Name: "negative-size", Err: ErrNegativeSize}, {Name: "out-of-memory", Err: ErrOutOfMemory},
	{Name: "limit", Err: ErrLimit}, {Name: "step-limit", Err: ErrStepLimit},
	{Name: "out-of-fuel", Err: ErrOutOfFuel},
	{Name: "config", Err: ErrConfig}, {Name: "stale", Err: ErrStale}, {Name: "busy", Err: ErrBusy},
}

type errorFields Error // an Error without its methods

// An encodedError is the JSON form of an Error. Kind names the sentinel that the Error matches,
// and FuncErr has a concrete type so that it can be decoded.
type encodedError struct {
	errorFields
	Kind    string `json:",omitempty"`
	FuncErr *Error `json:",omitempty"`
}

func (e *Error) encoded() encodedError {
	encoded := encodedError{errorFields: errorFields(*e), Kind: errorKinds.Name(e.kind)}
	switch err := e.FuncErr.(type) { //nolint:errorlint // a wrapper's words must be kept
	case nil:
	case *Error:
		encoded.FuncErr = err
	default:
		encoded.FuncErr = &Error{Msg: err.Error(), kind: err}
	}
	return encoded
}

// MarshalJSON encodes e's fields, and a Kind such as "out-of-memory", by which a decoded Error
// matches the same Err variable or context error as e. FuncErr is decoded as an *Error with the
// same text and kind.
func (e Error) MarshalJSON() ([]byte, error) { return json.Marshal(e.encoded()) }

// UnmarshalJSON is the inverse of [Error.MarshalJSON].
func (e *Error) UnmarshalJSON(data []byte) error {
	encoded := encodedError{errorFields: errorFields(*e), Kind: errorKinds.Name(e.kind)}
	err := json.Unmarshal(data, &encoded)
	*e = Error(encoded.errorFields)
	e.kind = errorKinds.Err(encoded.Kind)
	if encoded.FuncErr != nil {
		e.FuncErr = encoded.FuncErr
	}
	return err
}

// GobEncode returns the same bytes as [Error.MarshalJSON], since gob cannot encode a FuncErr whose
// type has not been registered.
func (e Error) GobEncode() ([]byte, error) { return e.MarshalJSON() }

// GobDecode is the inverse of [Error.GobEncode].
func (e *Error) GobDecode(data []byte) error {
	*e = Error{}
	return e.UnmarshalJSON(data)
}
