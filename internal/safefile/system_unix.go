//go:build unix

package safefile

import (
	"errors"
	"os"
	"syscall"

	"golang.org/x/sys/unix"
)

// duplicate returns a second handle on a descriptor that the process was started with.
func duplicate(descriptor uintptr, name string) (*os.File, error) {
	// Go marks all that it opens itself to be closed on exec, so these tell an inherited descriptor from one of ours.
	inheritance, err := unix.FcntlInt(descriptor, unix.F_GETFD, 0)
	access, _ := unix.FcntlInt(descriptor, unix.F_GETFL, 0)
	if err != nil || inheritance&unix.FD_CLOEXEC != 0 || access&unix.O_ACCMODE == unix.O_RDONLY {
		return nil, errors.New("it was not opened for writing")
	}
	second, err := unix.FcntlInt(descriptor, unix.F_DUPFD_CLOEXEC, 0)
	if err != nil {
		return nil, err
	}
	return os.NewFile(uintptr(second), name), nil
}

// keepOwner does as much as the user may: only an administrator can give a file away, but any member can give it to a group.
func keepOwner(file *os.File, older os.FileInfo) {
	if owner, ok := older.Sys().(*syscall.Stat_t); ok && file.Chown(int(owner.Uid), int(owner.Gid)) != nil {
		_ = file.Chown(-1, int(owner.Gid))
	}
}
