// Withpetstore runs a command beside a fresh petstore on a free port. The
// command finds it in PETSTORE_URL, and the token for writes in PETSTORE_TOKEN.
//
//	withpetstore PETSTORE-BINARY COMMAND [ARGUMENT...]
package main

import (
	"bufio"
	"context"
	"crypto/rand"
	"fmt"
	"log"
	"os"
	"os/exec"
	"os/signal"
	"regexp"
	"syscall"
	"time"
)

// patience ends a run that hangs.
const patience = 10 * time.Minute

var address = regexp.MustCompile(`http://127\.0\.0\.1:\d+`)

func main() {
	log.SetFlags(0)
	if len(os.Args) < 3 {
		log.Fatal("usage: withpetstore PETSTORE-BINARY COMMAND [ARGUMENT...]")
	}
	if err := run(os.Args[1], os.Args[2], os.Args[3:]); err != nil {
		log.Fatal(err)
	}
}

func run(binary, name string, arguments []string) error {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()

	token := rand.Text()
	petstore := exec.CommandContext(ctx, binary, "-addr", "127.0.0.1:0", "-token", token)
	petstore.Stderr = os.Stderr
	output, err := petstore.StdoutPipe()
	if err != nil {
		return err
	}
	if err := petstore.Start(); err != nil {
		return err
	}
	defer func() {
		cancel()
		_ = petstore.Wait() // it can only say that it was killed
	}()
	greeting, _ := bufio.NewReader(output).ReadString('\n')
	url := address.FindString(greeting)
	if url == "" {
		return fmt.Errorf("the petstore gave no address; it said %q", greeting)
	}

	command := exec.CommandContext(ctx, name, arguments...)
	command.Env = append(os.Environ(), "PETSTORE_URL="+url, "PETSTORE_TOKEN="+token)
	command.Stdout, command.Stderr = os.Stdout, os.Stderr
	return command.Run()
}
