package session

import (
	"testing"

	"github.com/ptrlang/ptrgc/ptrlang/cmd/internal/dtstest"
	"github.com/ptrlang/ptrgc/ptrlang/cmd/internal/picture"
)

func TestJSONIsDeclared(t *testing.T) {
	d := dtstest.Read(t, "../../site/session.d.ts", "../../../internal/picture/web/types.d.ts")
	d.Members = []any{picture.Cheney{}, markSweep{}, picture.Settling{}}
	d.Check("Request", Request{})
	d.Check("View", View{})
	d.Check("Peak", Peak{})
}
