// Modzip turns the tar file on standard input into a module zip, for the
// installation check. Its argument is MODULE@VERSION.
package main

import (
	"archive/tar"
	"archive/zip"
	"errors"
	"io"
	"log"
	"os"
)

func main() {
	if len(os.Args) != 2 {
		log.Fatal("usage: modzip MODULE@VERSION <TAR >ZIP")
	}
	if err := repack(zip.NewWriter(os.Stdout), tar.NewReader(os.Stdin), os.Args[1]); err != nil {
		log.Fatal(err)
	}
}

func repack(to *zip.Writer, from *tar.Reader, folder string) error {
	for {
		header, err := from.Next()
		if errors.Is(err, io.EOF) {
			return to.Close()
		}
		if err != nil {
			return err
		}
		if header.Typeflag != tar.TypeReg {
			continue
		}
		file, err := to.Create(folder + "/" + header.Name)
		if err != nil {
			return err
		}
		if _, err := io.Copy(file, from); err != nil {
			return err
		}
	}
}
