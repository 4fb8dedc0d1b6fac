// Command serve runs one stand-in amplifier, to try Headstart against. It prints the value for
// --amp, and then takes the name of a fault on each line of its input, until that ends.
package main

import (
	"bufio"
	"errors"
	"fmt"
	"os"
	"strings"
	"time"

	"headstart/internal/standin"
)

func main() {
	if err := run(os.Args[1:]); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

func run(args []string) error {
	var names []string
	for _, kind := range append(standin.Kinds(), standin.Headsets()...) {
		if len(args) == 1 && args[0] == kind.Name {
			return serve(kind)
		}
		names = append(names, kind.Name)
	}
	return errors.New("usage: serve " + strings.Join(names, "|"))
}

func serve(kind standin.Kind) error {
	folder, err := os.MkdirTemp("", "standin")
	if err != nil {
		return err
	}
	defer os.RemoveAll(folder)
	a, err := kind.Start(kind.Shape, folder)
	if err != nil {
		return err
	}
	defer a.Close()
	fmt.Println(a.Spec)
	for lines := bufio.NewScanner(os.Stdin); lines.Scan(); {
		inflict(a, kind.Shape, lines.Text())
	}
	return nil
}

func inflict(a *standin.Amplifier, shape standin.Shape, fault string) {
	switch fault {
	case "cut":
		a.Cut()
	case "hang":
		a.Hang()
	case "stall":
		a.Stall(5 * time.Second)
	case "restart":
		a.Restart(5*time.Second, shape)
	case "change":
		shape.Rate *= 2
		a.Restart(time.Second, shape)
	case "garbage":
		a.Garble(500)
	case "burst":
		a.Burst(2 * time.Second)
	case "drop":
		a.Drop(10)
	default:
		fmt.Fprintln(os.Stderr, "faults: cut, hang, stall, restart, change, garbage, burst, drop")
	}
}
