package chainfile_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/greenlight/greenlight/chain/chainfile"
)

func ExampleDecode() {
	const sheet = "Weather model;;\n;Sun;Rain\nSun;0,9;0,1\nRain;0,5;0,5\n"
	file, err := chainfile.Decode(context.Background(), strings.NewReader(sheet), "weather.csv", chainfile.Settings{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(strings.Join(file.Notes, "\n"))
	sun, _ := file.Graph.Find("Sun")
	fmt.Println(file.Graph.Out(sun))
	// Output:
	// read weather.csv: transition matrix, 2 nodes, 4 edges
	// skipped line 1 as a title: "Weather model"
	// [0 1] [0.9 0.1]
}
