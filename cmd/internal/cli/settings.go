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
		v.SetConfigFile(file)
		if err := v.ReadInConfig(); err != nil {
			return input.Errorf("%s: the settings cannot be read (%v); name a YAML, JSON or TOML file", file, err)
		}
		a.inputs = append(a.inputs, file)
	}
	// The scenario is not read yet, and a duration is well formed in any unit.
	anyUnit := scenarios.Scenario{TimeUnit: time.Second}
	for _, key := range slices.Sorted(slices.Values(v.AllKeys())) {
		if parameter, ok := strings.CutPrefix(key, "policies."); ok {
			if err := anyUnit.SetPolicyParameter(parameter, v.GetString(key)); err != nil {
				faults.Add("%s: %s: %v", file, key, err)
			}
			a.parameters = append(a.parameters, parameter+"="+v.GetString(key))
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
