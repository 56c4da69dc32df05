package safefile

import (
	"errors"
	"os"
	"path/filepath"
	"regexp"
)

// descriptorName matches the names under which systems show a process's open files. They look like links, but are none to follow.
var descriptorName = regexp.MustCompile(`^/(?:dev|proc/(\d+)(?:/task/\d+)?)/fd/(\d+)$`)

// Target returns the absolute name, without links, of the file that a write to name reaches. Only its folder need exist.
func Target(name string) (string, error) {
	// As many as Linux follows.
	const mostLinks = 40
	for range mostLinks {
		folder, base := filepath.Split(name)
		folder, err := RealFolder(folder)
		if err != nil {
			return "", err
		}
		name = filepath.Join(folder, base)
		next, notLink := os.Readlink(name)
		if notLink != nil || descriptorName.MatchString(name) {
			return name, nil //nolint:nilerr // What is no link is the target.
		}
		if name = next; !filepath.IsAbs(next) {
			// Join would let .. undo a link in front of it, which the system does not.
			name = folder + string(filepath.Separator) + next
		}
	}
	return "", errors.New("its links lead in a circle")
}

// RealFolder returns the absolute name of a folder without links.
func RealFolder(folder string) (string, error) {
	folder, err := withoutLinks(folder)
	if err != nil || filepath.IsAbs(folder) {
		return folder, err
	}
	// The working folder is known by the name that the shell used for it.
	working, err := os.Getwd()
	if err == nil {
		working, err = withoutLinks(working)
	}
	if filepath.VolumeName(folder) != "" || os.IsPathSeparator(folder[0]) {
		// On Windows, C:out and \out are neither absolute nor under the working folder.
		return filepath.Abs(folder)
	}
	return filepath.Join(working, folder), err
}

func withoutLinks(folder string) (string, error) {
	if folder == "" {
		return ".", nil
	}
	if resolved, err := filepath.EvalSymlinks(folder); err == nil {
		return resolved, nil
	}
	// Some network drives can be written, but do not answer questions about links.
	_, err := os.Stat(folder)
	return folder, err
}
