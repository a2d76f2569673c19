package listmachine_test

import (
	"encoding/json"
	"errors"
	"reflect"
	"testing"

	"github.com/ptrlang/ptrgc/examples/listmachine"
)

func TestErrorKeepsItsKindThroughJSON(t *testing.T) {
	_, want := listmachine.Compile("1 ?")
	data, err := json.Marshal(want)
	if err != nil {
		t.Fatal(err)
	}
	got := new(listmachine.Error)
	for _, data := range []string{string(data), "null"} { // null changes nothing
		if err := json.Unmarshal([]byte(data), got); err != nil || !errors.Is(got, listmachine.ErrSyntax) || !reflect.DeepEqual(error(got), want) {
			t.Errorf("%s gives %#v, %v", data, got, err)
		}
	}
}
