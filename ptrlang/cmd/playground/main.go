//go:build !js

package main

import (
	"bytes"
	"cmp"
	"flag"
	"fmt"
	"log"
	"net"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"time"
)

func main() {
	log.SetFlags(0)
	log.SetPrefix("playground: ")
	dir := flag.String("o", "", "write the site to `DIR`, for any file host, instead of serving it")
	port := flag.Int("port", 0, "serve on this `port` (default any that is free)")
	flag.Parse()
	if flag.NArg() > 0 {
		flag.Usage()
		os.Exit(2)
	}

	s, err := build()
	switch {
	case err != nil:
	case *dir != "":
		err = s.write(*dir)
	default:
		err = s.serve(*port)
	}
	if err != nil {
		log.Fatal(err)
	}
}

func (s site) write(dir string) error {
	err := os.MkdirAll(dir, 0o777)
	for name, data := range s {
		if err == nil {
			err = os.WriteFile(filepath.Join(dir, name), data, 0o666)
		}
	}
	return err
}

func (s site) serve(port int) error {
	listener, err := net.Listen("tcp", fmt.Sprint("127.0.0.1:", port))
	if err != nil {
		return err
	}
	fmt.Printf("http://%s/\n", listener.Addr())
	log.Println("open that in a browser; Ctrl-C stops the server")
	return (&http.Server{Handler: s, ReadHeaderTimeout: time.Minute}).Serve(listener)
}

func (s site) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	name := cmp.Or(strings.TrimPrefix(r.URL.Path, "/"), "index.html")
	if data, ok := s[name]; ok {
		http.ServeContent(w, r, name, time.Time{}, bytes.NewReader(data))
	} else {
		http.NotFound(w, r)
	}
}
