package main

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/diff"
	"github.com/spf13/pflag"

	"github.com/sparql2dl/sparql2dl/internal/testing/testenv"
)

// TestPromisedNames holds the exported API and the command line against
// api.txt. A line may be added there (run with -update), and never changed.
func TestPromisedNames(t *testing.T) {
	root := testenv.ModuleRoot(t)
	lines := commandLine()
	for _, folder := range publicFolders(t, root) {
		lines = append(lines, exportedNames(t, folder)...)
	}
	slices.Sort(lines)
	current, path := strings.Join(lines, "\n")+"\n", filepath.Join(root, "api.txt")
	recorded, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(recorded)) {
		if line = strings.TrimSpace(line); !slices.Contains(lines, line) {
			t.Fatalf("this was promised and is gone: %s", line)
		}
	}
	if *update {
		writeFile(t, path, current)
	} else if changes := diff.Diff("api.txt", []byte(strings.ReplaceAll(string(recorded), "\r", "")), "now", []byte(current)); changes != nil {
		t.Errorf("new names are promises for good; if they are meant, run with -update:\n%s", changes)
	}
}

func TestEveryCommandShowsAnExample(t *testing.T) {
	for _, command := range newRootCommand().Commands() {
		if !strings.Contains(command.Example, "sparql2dl "+command.Name()) {
			t.Errorf("%s --help has no example", command.Name())
		}
	}
}

func TestEveryFlagIsInTheManual(t *testing.T) {
	page, err := os.ReadFile(filepath.Join(testenv.ModuleRoot(t), "docs", "cli.md"))
	if err != nil {
		t.Fatal(err)
	}
	for _, command := range newRootCommand().Commands() {
		command.Flags().VisitAll(func(f *pflag.Flag) {
			if !strings.Contains(string(page), "--"+f.Name) {
				t.Errorf("docs/cli.md lacks %s --%s", command.Name(), f.Name)
			}
		})
	}
}

func commandLine() []string {
	var lines []string
	for _, command := range newRootCommand().Commands() {
		command.Flags().VisitAll(func(f *pflag.Flag) {
			prefix := "command " + command.Name()
			if f.NoOptDefVal == "" {
				lines = append(lines, fmt.Sprintf("%s --%s VALUE", prefix, f.Name))
			} else {
				lines = append(lines, fmt.Sprintf("%s --%s", prefix, f.Name))
			}
			if f.Shorthand != "" {
				lines = append(lines, fmt.Sprintf("%s -%s is --%s", prefix, f.Shorthand, f.Name))
			}
		})
	}
	return lines
}

// publicFolders returns the folders whose packages another module can import.
func publicFolders(t *testing.T, root string) (folders []string) {
	t.Helper()
	err := filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil || !entry.IsDir():
			return err
		case path != root && slices.Contains([]string{"internal", "testdata", "cmd", "bench", ".git"}, entry.Name()):
			return fs.SkipDir
		}
		folders = append(folders, path)
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	return folders
}

// checkNoInternalType fails if an exported declaration names a type that users cannot import.
func checkNoInternalType(t *testing.T, file *ast.File, line string) {
	t.Helper()
	for _, spec := range file.Imports {
		imported := strings.Trim(spec.Path.Value, `"`)
		name := imported[strings.LastIndexByte(imported, '/')+1:]
		if strings.Contains(imported, "/internal/") && regexp.MustCompile(`\b`+name+`\.[A-Z]`).MatchString(line) {
			t.Errorf("package %s: %s mentions %s", file.Name.Name, line, imported)
		}
	}
}

func exportedNames(t *testing.T, folder string) []string {
	t.Helper()
	paths, err := filepath.Glob(filepath.Join(folder, "*.go"))
	if err != nil {
		t.Fatal(err)
	}
	var lines []string
	for _, path := range paths {
		if strings.HasSuffix(path, "_test.go") {
			continue
		}
		file, err := parser.ParseFile(token.NewFileSet(), path, nil, 0)
		if err != nil {
			t.Fatal(err)
		}
		ast.FileExports(file)
		for _, declaration := range file.Decls {
			for _, line := range declared(declaration) {
				checkNoInternalType(t, file, line)
				lines = append(lines, "package "+file.Name.Name+" "+line)
			}
		}
	}
	return lines
}

func declared(declaration ast.Decl) []string {
	if f, ok := declaration.(*ast.FuncDecl); ok {
		signature := f.Name.Name + strings.TrimPrefix(types.ExprString(f.Type), "func")
		if f.Recv == nil {
			return []string{"func " + signature}
		}
		if receiver := types.ExprString(f.Recv.List[0].Type); ast.IsExported(strings.TrimPrefix(receiver, "*")) {
			return []string{"method (" + receiver + ") " + signature}
		}
		return nil
	}
	var lines []string
	group := declaration.(*ast.GenDecl)
	for position, spec := range group.Specs {
		switch spec := spec.(type) {
		case *ast.ValueSpec:
			for i, name := range spec.Names {
				value := fmt.Sprint(position) // counted by iota
				if i < len(spec.Values) && types.ExprString(spec.Values[i]) != "iota" {
					value = types.ExprString(spec.Values[i])
				}
				if group.Tok == token.VAR { // its value, such as an error's text, is no promise
					lines = append(lines, "var "+name.Name)
					continue
				}
				lines = append(lines, fmt.Sprintf("%s %s = %s", group.Tok, name, value))
			}
		case *ast.TypeSpec:
			lines = append(lines, declaredType(spec)...)
		}
	}
	return lines
}

func declaredType(spec *ast.TypeSpec) []string {
	structure, ok := spec.Type.(*ast.StructType)
	if !ok {
		return []string{fmt.Sprintf("type %s %s", spec.Name, types.ExprString(spec.Type))}
	}
	lines := []string{fmt.Sprintf("type %s struct", spec.Name)}
	for _, field := range structure.Fields.List {
		for _, name := range field.Names {
			lines = append(lines, fmt.Sprintf("field %s.%s %s", spec.Name, name, types.ExprString(field.Type)))
		}
	}
	return lines
}
