package cli

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/sirupsen/logrus"
	"github.com/spf13/cobra"
	"github.com/spf13/viper"

	"github.com/linesim/linesim/internal/input"
	"github.com/linesim/linesim/internal/spell"
	"github.com/linesim/linesim/internal/tree"
	"github.com/linesim/linesim/scenarios"
)

// settings lists the flags that the environment or a settings file may preset.
var settings = []string{"effort", "format", "policy", "quiet", "replications", "seed", "strict", "time-limit", "workers"}

// readSettings fills in the flags that the command line left out.
func (a *app) readSettings(command *cobra.Command) error {
	flags, v := command.Flags(), viper.New()
	v.SetEnvPrefix("linesim")
	v.SetEnvKeyReplacer(strings.NewReplacer("-", "_"))
	v.AutomaticEnv()
	var faults input.Error
	var notes []string
	file := a.settingsFile()
	if file != "" {
		if err := readSettingsFile(v, file); err != nil {
			return err
		}
		a.inputs = append(a.inputs, file)
	}
	// The scenario is not read yet, and a duration is well formed in any unit.
	anyUnit := scenarios.Scenario{TimeUnit: time.Second}
	for _, key := range slices.Sorted(slices.Values(v.AllKeys())) {
		if parameter, ok := strings.CutPrefix(key, "policies."); ok {
			value := wholeNumber(v.GetString(key))
			if err := anyUnit.SetPolicyParameter(parameter, value); err != nil {
				faults.Add("%s: %s: %v", file, key, err)
			}
			a.parameters = append(a.parameters, strings.ReplaceAll(parameter, "-", "_")+"="+value)
		} else if !slices.Contains(settings, key) {
			faults.Add("%s: %q is no setting; %s", file, key, spell.Hint(key, append([]string{"policies"}, settings...)))
		}
	}
	for _, name := range settings {
		if flag := flags.Lookup(name); flag == nil || flag.Changed || !v.IsSet(name) {
			continue
		}
		value, origin := v.GetString(name), file+": "+name
		if _, isList := v.Get(name).([]any); isList {
			value = strings.Join(v.GetStringSlice(name), ",")
		}
		if variable := "LINESIM_" + strings.ToUpper(strings.ReplaceAll(name, "-", "_")); os.Getenv(variable) != "" {
			origin = variable
		}
		if name == "policy" && command.Name() == "invest" && strings.Contains(value, ",") {
			notes = append(notes, origin+" lists several policies, and invest takes one, so it uses auto; --policy names another")
			continue
		}
		if a.presets = append(a.presets, name); flags.Set(name, value) != nil {
			faults.Add("%s: %q is no value for it; write one that --%s takes", origin, value, name)
		}
	}
	if a.quiet {
		a.log.SetLevel(logrus.WarnLevel)
	}
	if file != "" && a.config == "" {
		a.note("using the settings in " + file)
	}
	for _, text := range notes {
		a.note(text)
	}
	return faults.OrNil()
}

// readSettingsFile reads YAML and JSON as scenarios are read. Viper's own reader would take 0100 for octal.
func readSettingsFile(v *viper.Viper, file string) error {
	if extension := strings.ToLower(filepath.Ext(file)); slices.Contains([]string{".toml", ".env", ".dotenv"}, extension) {
		v.SetConfigFile(file)
		v.SetConfigType(extension[1:])
		if err := v.ReadInConfig(); err != nil {
			return input.Errorf("%s: the settings cannot be read (%v); name a YAML, JSON or TOML file", file, err)
		}
		return nil
	}
	data, err := input.ReadFile(file)
	if err != nil {
		return err
	}
	text := input.Decode(data)
	if tree.IsEmpty(text) {
		return nil
	}
	root, err := tree.Parse(file, text)
	if err != nil {
		return err
	}
	if root.Respell(settings...).Entries(); root.Err() != nil {
		return root.Err()
	}
	values, _ := asWritten(root).(map[string]any) // A file that holds only null has none.
	return v.MergeConfigMap(values)
}

// asWritten returns maps and lists of text.
func asWritten(n *tree.Node) any {
	switch n.Kind {
	case tree.Map:
		values := map[string]any{}
		for _, item := range n.Items {
			values[item.Key] = asWritten(item)
		}
		return values
	case tree.List:
		values := []any{}
		for _, item := range n.Items {
			values = append(values, asWritten(item))
		}
		return values
	case tree.Bare, tree.Quoted:
		return n.Raw
	default:
		return nil
	}
}

func (a *app) settingsFile() string {
	if a.config != "" {
		return a.config
	}
	if file := os.Getenv("LINESIM_CONFIG"); file != "" {
		return file
	}
	folder, err := os.UserConfigDir()
	file := filepath.Join(folder, "linesim", "config.yaml")
	if _, missing := os.Stat(file); err != nil || missing != nil {
		return ""
	}
	return file
}
