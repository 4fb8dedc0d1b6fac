package lsl

import (
	"errors"
	"os"
	"os/exec"
	"slices"
	"strings"
	"syscall"
	"testing"

	"headstart/internal/standin"
)

// isolated runs the test again in a network namespace of its own, where broadcasts and LSL's
// fixed ports disturb nobody. It is true in there.
func isolated(t *testing.T) bool {
	const inside = "HEADSTART_TEST_OWN_NETWORK"
	if os.Getenv(inside) != "" {
		return true
	}
	again := exec.CommandContext(t.Context(), os.Args[0], "-test.v", "-test.run=^"+t.Name()+"$")
	again.Env, again.SysProcAttr = append(os.Environ(), inside+"=1"), &syscall.SysProcAttr{Cloneflags: syscall.CLONE_NEWNET}
	out, err := again.CombinedOutput()
	if _, ran := errors.AsType[*exec.ExitError](err); ran {
		t.Errorf("%s", out)
	} else if err != nil || strings.Contains(string(out), "--- SKIP") {
		t.Skipf("needs root and the ip command: %v %s", err, out)
	}
	return false
}

func TestDiscoveryOnANetwork(t *testing.T) {
	if !isolated(t) {
		return
	}
	for _, command := range []string{
		"link set lo up", "link add v0 type veth peer name v1", "addr add 192.0.2.1/24 dev v0", "link set v0 up", "link set v1 up",
	} {
		if out, err := exec.Command("ip", strings.Fields(command)...).CombinedOutput(); err != nil {
			t.Skip(string(out), err)
		}
	}
	for name, service := range map[string]string{"First": "0.0.0.0:16572", "Last": "0.0.0.0:16603"} {
		a, err := standin.LSL(standin.Eight(), standin.OutletOptions{Name: name, Service: service})
		if err != nil {
			t.Fatal(err)
		}
		defer a.Close()
	}
	for _, network := range []bool{false, true} {
		o, err := NewOutlet(network)
		if err != nil {
			t.Fatal(err)
		}
		expectStreams(t, "", "First", "Headstart", "Last")
		if network {
			expectStreams(t, "192.0.2.1", "First", "Headstart", "Last")
			expectStreams(t, "239.255.172.215:16571", "Headstart")
		} else {
			expectStreams(t, "192.0.2.1", "First", "Last")
		}
		o.Close()
	}
}

func expectStreams(t *testing.T, where string, want ...string) {
	t.Helper()
	streams, err := Scan(t.Context(), where)
	var got []string
	for _, s := range streams {
		got = append(got, s.Name)
	}
	if err != nil || !slices.Equal(got, want) {
		t.Errorf("at %q: found %q, %v, want %q", where, got, err, want)
	}
}
