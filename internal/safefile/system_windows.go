package safefile

import (
	"os"

	"golang.org/x/sys/windows"
)

// duplicate returns a second handle on a file that the process was started with.
func duplicate(handle uintptr, name string) (*os.File, error) {
	var second windows.Handle
	self := windows.CurrentProcess()
	if err := windows.DuplicateHandle(self, windows.Handle(handle), self, &second, 0, false, windows.DUPLICATE_SAME_ACCESS); err != nil {
		return nil, err
	}
	return os.NewFile(uintptr(second), name), nil
}

// keepOwner has nothing to do, since a new file takes its rights from the folder.
func keepOwner(*os.File, os.FileInfo) {}
