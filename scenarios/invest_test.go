package scenarios

import (
	"math/rand"
	"reflect"
	"testing"
	"testing/quick"

	"github.com/linesim/linesim/scenarios/internal/document"
)

// The fields are copied one by one, so the compiler would not miss a new one.
func TestInvestTermsConvertWhole(t *testing.T) {
	equal(t, reflect.TypeFor[InvestTerms]().NumField(), reflect.TypeFor[document.Invest]().NumField())
	same := func(v InvestTerms) bool { return reflect.DeepEqual(investFromDocument(v.toDocument()), v) }
	must(0, quick.Check(same, &quick.Config{Rand: rand.New(rand.NewSource(1))}))(t)
	equal(t, same(InvestTerms{}), true)
}
