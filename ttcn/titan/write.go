package titan

import (
	"bytes"
	"embed"
	"io/fs"
	"os"
	"path"
	"path/filepath"
)

// libraryFolder holds what belongs to a release, and not to the user.
const libraryFolder = "imscodec"

//go:embed files
var files embed.FS

// Write puts the modules and the shim into the folder "imscodec" of dir, and a
// Makefile and an example into dir itself. It makes the folders as needed.
//
// What is in "imscodec" is brought up to date, and a file there that needs no
// change is not touched. If dir has a Makefile, the rest of dir is the user's,
// and Write leaves it alone. It replaces no file outside "imscodec".
func Write(dir string) error {
	library, err := readFolder(path.Join("files", libraryFolder))
	if err != nil {
		return err
	}
	for _, m := range modules() {
		g, err := m.generate()
		if err != nil {
			return err
		}
		library[modulePrefix+m.name+".ttcn"] = []byte(g.ttcn)
		library[modulePrefix+m.name+"_functions.cc"] = []byte(g.cpp)
	}
	if err := os.MkdirAll(filepath.Join(dir, libraryFolder), 0o777); err != nil {
		return err
	}
	for name, content := range library {
		if err := update(filepath.Join(dir, libraryFolder, name), content); err != nil {
			return err
		}
	}
	return writeExample(dir)
}

func writeExample(dir string) error {
	if exists(filepath.Join(dir, "Makefile")) {
		return nil
	}
	example, err := readFolder("files")
	if err != nil {
		return err
	}
	for name, content := range example {
		name = filepath.Join(dir, name)
		if exists(name) {
			continue
		}
		if err := os.WriteFile(name, content, 0o666); err != nil {
			return err
		}
	}
	return nil
}

// readFolder returns the embedded files that lie directly in a folder.
func readFolder(folder string) (map[string][]byte, error) {
	entries, err := fs.ReadDir(files, folder)
	if err != nil {
		return nil, err
	}
	contents := make(map[string][]byte)
	for _, entry := range entries {
		if entry.IsDir() {
			continue
		}
		contents[entry.Name()], err = files.ReadFile(path.Join(folder, entry.Name()))
		if err != nil {
			return nil, err
		}
	}
	return contents, nil
}

// update writes a file only if it differs, so that make recompiles no more than it must.
func update(name string, content []byte) error {
	old, err := os.ReadFile(name)
	if err == nil && bytes.Equal(old, content) {
		return nil
	}
	return os.WriteFile(name, content, 0o666)
}

func exists(name string) bool {
	_, err := os.Lstat(name)
	return err == nil
}
