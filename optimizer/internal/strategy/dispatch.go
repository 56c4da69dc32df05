package strategy

import (
	"cmp"
	"slices"

	"github.com/linesim/linesim/optimizer/internal/model"
)

// dispatchOrders returns the jobs by arrival, by due date and by total work. They are
// the right beginnings for the objectives that the simpler shop cannot see.
func dispatchOrders(m *model.Model) (orders [][]int) {
	work := make([]int64, m.N)
	for at, t := range m.Time {
		work[at/m.M] += t
	}
	for _, key := range []func(j int) int64{
		func(j int) int64 { return m.Jobs[j].Arrival },
		func(j int) int64 { return m.Jobs[j].Due },
		func(j int) int64 { return m.Jobs[j].Arrival + work[j] },
	} {
		order := m.AsListed()[0]
		slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(key(a), key(b)) })
		orders = append(orders, order)
	}
	return orders
}
