package scenarios

import (
	"bytes"
	"os"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/santhosh-tekuri/jsonschema/v6"

	"github.com/linesim/linesim/internal/tree"
	"github.com/linesim/linesim/scenarios/internal/document"
)

var keyFixtures = []string{"testdata/every-key.yaml", "testdata/from-table.yaml", "testdata/plant-keys.yaml", "testdata/version-1.json"}

func compiledSchema(t *testing.T) *jsonschema.Schema {
	t.Helper()
	return must(jsonschema.NewCompiler().Compile("../docs/scenario.schema.json"))(t)
}

func validate(t *testing.T, schema *jsonschema.Schema, doc *tree.Node) error {
	t.Helper()
	return schema.Validate(must(jsonschema.UnmarshalJSON(bytes.NewReader(doc.JSON())))(t))
}

func parsedTree(t *testing.T, name string) *tree.Node {
	t.Helper()
	return must(tree.Parse(name, must(os.ReadFile(name))(t)))(t)
}

func TestSchemaAcceptsWhatLoads(t *testing.T) {
	schema := compiledSchema(t)
	texts := slices.Concat(referenceScenarios(t), blocks(t, "job-tables.md", "yaml"))
	for _, name := range Examples() {
		texts = append(texts, string(must(Example(name))(t)))
	}
	for _, name := range append(keyFixtures, "taillard:ta001") {
		texts = append(texts, string(must(must(Load(name))(t).Marshal("s.json"))(t)))
	}
	for _, text := range texts {
		if err := validate(t, schema, must(tree.Parse("s", []byte(text)))(t)); err != nil {
			t.Errorf("%v\n%s", err, text)
		}
	}
}

// described calls visit for each part of the schema that applies to a value at or under n.
func described(s *jsonschema.Schema, n *tree.Node, visit func(*jsonschema.Schema, *tree.Node)) {
	if s == nil {
		return
	}
	visit(s, n)
	for _, other := range append(slices.Clone(s.AnyOf), s.Ref) {
		described(other, n, visit)
	}
	for _, item := range n.Items {
		if n.Kind == tree.List {
			described(s.Items2020, item, visit)
		} else {
			described(s.Properties[item.Key], item, visit)
		}
	}
}

// fixtureKeys gathers, for each object of the schema, the keys that the fixtures use and those that the loader allows.
func fixtureKeys(t *testing.T) (used, allowed map[*jsonschema.Schema][]string) {
	t.Helper()
	schema := compiledSchema(t)
	used, allowed = map[*jsonschema.Schema][]string{}, map[*jsonschema.Schema][]string{}
	for _, name := range keyFixtures {
		doc := parsedTree(t, name)
		asked := doc.Watch()
		must(document.Decode(name, doc, true))(t)
		described(schema, doc, func(s *jsonschema.Schema, n *tree.Node) {
			if s.Properties == nil || n.Kind != tree.Map {
				return
			}
			allowed[s] = append(allowed[s], asked[n]...)
			for _, item := range n.Items {
				used[s] = append(used[s], item.Key)
			}
		})
	}
	return used, allowed
}

func TestSchemaHasTheKeysOfTheLoader(t *testing.T) {
	used, allowed := fixtureKeys(t)
	equal(t, len(used), strings.Count(page(t, "scenario.schema.json"), `"properties": {`)-strings.Count(page(t, "scenario.schema.json"), `"if": {"properties"`))
	for s := range used {
		for key := range s.Properties {
			if !slices.Contains(used[s], key) {
				t.Errorf("%s: no fixture shows that the loader takes %q", s.Location, key)
			}
		}
		for _, key := range allowed[s] {
			if s.Properties[key] == nil {
				t.Errorf("%s lacks the loader's key %q", s.Location, key)
			}
		}
	}
}

// The loader hands the policies' keys on unseen, so they are counted against the fields that they set.
func TestSchemaHasEveryPolicyParameter(t *testing.T) {
	var fields func(reflect.Type) int
	fields = func(of reflect.Type) (count int) {
		if of.Kind() != reflect.Struct {
			return 1
		}
		for field := range of.Fields() {
			// The search's options come from flags.
			if field.Name != "Search" {
				count += fields(field.Type)
			}
		}
		return count
	}
	keys := map[*tree.Node]bool{}
	described(compiledSchema(t).Properties["policies"], parsedTree(t, keyFixtures[0]).Get("policies"), func(_ *jsonschema.Schema, n *tree.Node) {
		if n.Kind != tree.Map {
			keys[n] = true
		}
	})
	equal(t, len(keys), fields(reflect.TypeOf(Scenario{}.Policies)))
}

func TestSchemaAndLoaderRefuseUnknownKeys(t *testing.T) {
	schema := compiledSchema(t)
	for _, name := range keyFixtures {
		doc := parsedTree(t, name)
		described(schema, doc, func(s *jsonschema.Schema, n *tree.Node) {
			if s.Properties == nil || n.Kind != tree.Map {
				return
			}
			// A list, since jobs and models take any single value as an attribute.
			n.Set("stranger", tree.NewList())
			if _, err := Parse(name, doc.JSON()); err == nil || validate(t, schema, doc) == nil {
				t.Errorf("%s: an unknown key under %q passes the schema or the loader (%v)", name, n.Path(), err)
			}
			n.Set("stranger", nil)
		})
	}
}

func TestReferenceNamesEveryKey(t *testing.T) {
	words := map[string]bool{}
	for _, code := range regexp.MustCompile("`[^`\n]+`").FindAllString(page(t, "scenario.md")+page(t, "optimizers.md"), -1) {
		for word := range strings.SplitSeq(strings.Trim(code, "`"), ".") {
			words[word] = true
		}
	}
	used, _ := fixtureKeys(t)
	for s := range used {
		for key := range s.Properties {
			if !words[key] {
				t.Errorf("neither scenario.md nor optimizers.md names %q", key)
			}
		}
	}
}
