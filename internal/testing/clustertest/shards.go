// Package clustertest gives tests a cluster: real shards, or a stand-in that records statements.
package clustertest

import (
	"fmt"
	"io"
	"net"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/sparql2dl/sparql2dl/internal/cluster"
	"github.com/sparql2dl/sparql2dl/internal/testing/testenv"
)

// Shards are two running servers.
type Shards struct {
	URL    string
	t      testing.TB
	folder string
	port   int
}

// Start runs two shards until the test ends.
func Start(t testing.TB) *Shards {
	t.Helper()
	if _, err := os.Stat("/usr/sbin/clickhouse-server"); err != nil {
		testenv.Peer(t, "clickhouse-server")
	}
	s := &Shards{t: t, folder: t.TempDir(), port: freePorts(t, 4)}
	t.Cleanup(func() { s.script("stop") })
	s.URL = s.script("start")
	return s
}

// URL returns $SPARQL2DL_TEST_ENGINE, which names another server to test on, or else starts two shards.
func URL(t testing.TB) string {
	if url := os.Getenv("SPARQL2DL_TEST_ENGINE"); url != "" {
		return url
	}
	return Start(t).URL
}

func (s *Shards) script(command string) string {
	script := exec.Command(filepath.Join(testenv.ModuleRoot(s.t), "scripts", "two-shards"), command, s.folder, strconv.Itoa(s.port))
	script.Stderr = os.Stderr
	out, err := script.Output()
	if err != nil {
		s.t.Fatalf("two-shards %s: %v", command, err)
	}
	return strings.TrimSpace(string(out))
}

// freePorts returns the first of some ports in a row, below those that the system gives to clients.
func freePorts(t testing.TB, count int) int {
	free := 0
	for port := 20000 + os.Getpid()%1000*10; port < 32000; port++ {
		listener, err := net.Listen("tcp", fmt.Sprint("127.0.0.1:", port))
		if free++; err != nil {
			free = 0
			continue
		}
		if listener.Close(); free == count {
			return port - count + 1
		}
	}
	t.Fatal("no free ports")
	return 0
}

// Kill ends a shard, 0 or 1, with no warning.
func (s *Shards) Kill(shard int) {
	text, err := os.ReadFile(filepath.Join(s.folder, fmt.Sprint("shard", shard+1), "pid"))
	if err != nil {
		s.t.Fatal(err)
	}
	pid, _ := strconv.Atoi(strings.TrimSpace(string(text)))
	process, err := os.FindProcess(pid)
	if err == nil {
		err = process.Kill()
	}
	if err != nil {
		s.t.Fatal(err)
	}
}

// Restart kills both shards and starts them again on their data.
func (s *Shards) Restart() {
	s.script("stop")
	s.script("start")
}

// Ask runs a statement on a shard, 0 or 1, and returns its answer.
func (s *Shards) Ask(shard int, statement string) string {
	s.t.Helper()
	request, err := http.NewRequest(http.MethodPost, fmt.Sprint("http://127.0.0.1:", s.port+shard), strings.NewReader(statement))
	if err != nil {
		s.t.Fatal(err)
	}
	request.Close = true
	request.SetBasicAuth("default", os.Getenv(cluster.PasswordVariable))
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		s.t.Fatal(err)
	}
	defer response.Body.Close()
	answer, err := io.ReadAll(response.Body)
	if err != nil || response.StatusCode != http.StatusOK {
		s.t.Fatalf("%s: %s %v", statement, answer, err)
	}
	return strings.TrimSpace(string(answer))
}
