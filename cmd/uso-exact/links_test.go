package main

import (
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/uso-exact/uso/internal/testutil"
)

var (
	fencedCode  = regexp.MustCompile("(?ms)^ *```.*?^ *```")
	inlineCode  = regexp.MustCompile("`[^`\n]*`")
	linkTarget  = regexp.MustCompile(`\]\(([^)\s]+)\)|(?:src|href)="([^"]+)"`)
	heading     = regexp.MustCompile(`(?m)^#+ +(.*)$`)
	notInAnchor = regexp.MustCompile(`[^\pL\pN\pM_ -]`)
)

// linksOf returns the targets of a page's links and images, without those to other sites.
func linksOf(page string) []string {
	prose := inlineCode.ReplaceAllString(fencedCode.ReplaceAllString(page, ""), "")
	var targets []string
	for _, match := range linkTarget.FindAllStringSubmatch(prose, -1) {
		target := match[1] + match[2]
		if !strings.Contains(target, ":") {
			targets = append(targets, target)
		}
	}
	return targets
}

// anchorsOf names a page's headings as GitHub does.
func anchorsOf(page string) []string {
	var anchors []string
	seen := map[string]int{}
	for _, match := range heading.FindAllStringSubmatch(fencedCode.ReplaceAllString(page, ""), -1) {
		name := strings.ReplaceAll(notInAnchor.ReplaceAllString(strings.ToLower(match[1]), ""), " ", "-")
		anchor := name
		if seen[name] > 0 {
			anchor += "-" + strconv.Itoa(seen[name])
		}
		seen[name]++
		anchors = append(anchors, anchor)
	}
	return anchors
}

func TestDocumentedLinksResolve(t *testing.T) {
	root := testutil.Root(t)
	for _, page := range pagesOf(t, root) {
		for _, link := range linksOf(readPage(t, root, page)) {
			file, anchor, hasAnchor := strings.Cut(link, "#")
			target := page
			if file != "" {
				target = path.Join(path.Dir(page), file)
			}
			_, err := os.Stat(filepath.Join(root, target))
			switch {
			case err != nil:
				t.Errorf("%s links to %s, which does not exist", page, link)
			case hasAnchor && !slices.Contains(anchorsOf(readPage(t, root, target)), anchor):
				t.Errorf("%s links to %s, but that page has no such heading", page, link)
			}
		}
	}
}

func TestTheReadmeLinksEveryPage(t *testing.T) {
	root := testutil.Root(t)
	links := linksOf(readPage(t, root, "README.md"))
	for _, page := range pagesOf(t, root) {
		if strings.HasPrefix(page, "docs/") && !slices.Contains(links, page) {
			t.Errorf("the README has no link to %s", page)
		}
	}
}

func TestLinksAndAnchorsAreFound(t *testing.T) {
	const page = "# An explicit ε\n[`a`](a.md#b) `x[i](j)` [c](https://example.com) <img src=\"d.svg\">\n" +
		"```sh\n# [no](no.md)\n```\n## `sink`: ties\n## An explicit ε\n"
	if got := linksOf(page); !slices.Equal(got, []string{"a.md#b", "d.svg"}) {
		t.Errorf("got the links %q", got)
	}
	if got := anchorsOf(page); !slices.Equal(got, []string{"an-explicit-ε", "sink-ties", "an-explicit-ε-1"}) {
		t.Errorf("got the anchors %q", got)
	}
}
