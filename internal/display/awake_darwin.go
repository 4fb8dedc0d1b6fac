package display

import (
	"context"
	"os"
	"os/exec"
	"strconv"
)

func stayAwake(ctx context.Context) {
	_ = exec.CommandContext(ctx, "caffeinate", "-d", "-i", "-w", strconv.Itoa(os.Getpid())).Run()
}
