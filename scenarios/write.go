package scenarios

import (
	"path/filepath"
	"slices"
	"strings"

	"github.com/linesim/linesim/internal/tree"
	"github.com/linesim/linesim/line"
)

// Marshal returns the scenario as the text of a file of the given name, which decides between YAML and JSON
// and from where demand.file is reached. It is the scenario as it was read, with the buffers, conveyors,
// limits and demand mode that Problem has now. The invest block is left out if Invest has been zeroed.
func (s *Scenario) Marshal(name string) ([]byte, error) {
	doc, p := s.document.Clone(), &s.Problem
	doc.Set("version", tree.Number(formatVersion)).Set("buffers", buffersNode(p.Line.Buffers))
	doc.Set("limits", orNothing(tree.NewMap().Set("up", count(p.Limits.Up)).Set("down", count(p.Limits.Down))))
	for i, station := range doc.Get("stations").Items {
		c := p.Line.Stations[i].Conveyor
		conveyor := tree.NewMap()
		if c.Limited {
			conveyor.Set("capacity", tree.Number(c.Capacity))
		}
		station.Set("conveyor", orNothing(conveyor.Set("travel", timeNode(c.Travel))))
	}
	if !s.Invest.Separate && !s.Invest.Shared {
		doc.Set("invest", nil)
	}
	demand := doc.Get("demand").Set("window", count(p.Demand.Window)).Set("lookahead", count(p.Demand.Lookahead))
	if p.Demand.Mode != "" {
		demand.Set("mode", tree.Text(string(p.Demand.Mode)))
	}
	if s.table.file != "" && !filepath.IsAbs(demand.Get("file").Raw) {
		demand.Set("file", tree.Text(relative(s.table.file, filepath.Dir(name))))
	}
	doc.Set("demand", demand)
	order := []string{"$schema", "version", "name", "time_unit", "time_zone", "start", "shifts", "stations", "models", "buffers", "objective", "limits", "policies", "invest", "demand"}
	slices.SortStableFunc(doc.Items, func(a, b *tree.Node) int { return slices.Index(order, a.Key) - slices.Index(order, b.Key) })
	if strings.EqualFold(filepath.Ext(name), ".json") {
		return doc.JSON(), nil
	}
	return doc.YAML()
}

func relative(file, folder string) string {
	file, _ = filepath.Abs(file)
	folder, _ = filepath.Abs(folder)
	if path, err := filepath.Rel(folder, file); err == nil {
		return filepath.ToSlash(path)
	}
	return file
}

func orNothing(n *tree.Node) *tree.Node {
	if len(n.Items) == 0 {
		return nil
	}
	return n
}

func count(n int) *tree.Node {
	if n == 0 {
		return nil
	}
	return tree.Number(n)
}

func timeNode(t line.Time) *tree.Node {
	if t == 0 {
		return nil
	}
	return &tree.Node{Kind: tree.Bare, Raw: t.String()}
}

func buffersNode(buffers []line.Buffer) *tree.Node {
	return orNothing(tree.ListOf(buffers, func(b line.Buffer) *tree.Node {
		places := tree.Number(len(b.Places))
		if slices.Min(b.Places) != line.AnySize {
			places = tree.ListOf(b.Places, func(size float64) *tree.Node {
				if size == line.AnySize {
					return tree.Text("any")
				}
				return tree.Number(size)
			})
		}
		return tree.NewMap().Set("name", tree.Text(b.Name)).Set("after", tree.ListOf(b.After, tree.Text)).Set("places", places).Set("handling", timeNode(b.Handling))
	}))
}

// Buffers encodes in JSON as the buffers of a scenario file do.
type Buffers []line.Buffer

// MarshalJSON implements json.Marshaler.
func (b Buffers) MarshalJSON() ([]byte, error) {
	if len(b) == 0 {
		return []byte("[]"), nil
	}
	return buffersNode(b).JSON(), nil
}
