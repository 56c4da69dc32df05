package page

import (
	"context"
	"fmt"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/cdproto/log"
	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"
)

// chromium starts a browser for the length of a test, or skips the test.
func chromium(tb testing.TB) context.Context {
	tb.Helper()
	for _, name := range []string{"chromium", "chromium-browser", "google-chrome", "chrome", "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome"} {
		path, err := exec.LookPath(name)
		if err != nil {
			continue
		}
		// Containers seldom allow the sandbox, and the pages are our own.
		options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(path), chromedp.NoSandbox, chromedp.DisableGPU, chromedp.WindowSize(1200, 1000))
		ctx, stop := context.WithTimeout(context.Background(), 5*time.Minute)
		tb.Cleanup(stop)
		ctx, stop = chromedp.NewExecAllocator(ctx, options...)
		tb.Cleanup(stop)
		ctx, stop = chromedp.NewContext(ctx)
		tb.Cleanup(stop)
		if err := chromedp.Do(ctx); err != nil {
			tb.Fatal(err)
		}
		return ctx
	}
	tb.Skip("the browser tests need Chromium or Chrome on the PATH")
	return nil
}

// tab is an open page. Anything on its console, and any request, fails the test.
type tab struct {
	testing.TB
	ctx     context.Context // To chromedp, the context is the tab.
	address string
}

func open(browser context.Context, tb testing.TB, page string) tab {
	tb.Helper()
	file := filepath.Join(tb.TempDir(), "page.html")
	if err := os.WriteFile(file, []byte(page), 0o600); err != nil {
		tb.Fatal(err)
	}
	address := (&url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(file), "/")}).String()
	ctx, stop := chromedp.NewContext(browser, chromedp.WithListener(func(event any) {
		switch e := event.(type) {
		case *runtime.EventExceptionThrown:
			tb.Errorf("exception: %+v", e.ExceptionDetails.Exception)
		case *runtime.EventConsoleAPICalled:
			tb.Errorf("console: %s", e.Type)
		case *log.EventEntryAdded:
			tb.Errorf("console: %s", e.Entry.Text)
		case *network.EventRequestWillBeSent:
			if e.Request.URL != address {
				tb.Errorf("request: %s", e.Request.URL)
			}
		}
	}))
	tb.Cleanup(stop)
	b := tab{tb, ctx, address}
	b.visit()
	return b
}

func (b tab) visit() {
	b.Helper()
	b.do(chromedp.Navigate(b.address))
	b.settle()
}

func (b tab) settle() { b.Helper(); b.await(`!document.querySelector("[aria-busy=true]")`) }

func (b tab) do(steps ...chromedp.Action[chromedp.Void]) {
	b.Helper()
	if err := chromedp.Do(b.ctx, steps...); err != nil {
		b.Fatal(err)
	}
}

func (b tab) eval(expression string) string {
	b.Helper()
	return must(chromedp.Run(b.ctx, chromedp.Evaluate[string]("String("+expression+")")))(b)
}

func (b tab) await(condition string) {
	b.Helper()
	if err := chromedp.Do(b.ctx, chromedp.Poll[chromedp.Void](condition)); err != nil {
		b.Fatalf("%s: %v", condition, err)
	}
}

func (b tab) text(selector string) string {
	b.Helper()
	return b.eval(fmt.Sprintf("document.querySelector(%q).innerText", selector))
}

func (b tab) click(selector string) { b.Helper(); b.do(chromedp.Click(chromedp.CSS(selector))) }

func (b tab) press(selector, keys string) {
	b.Helper()
	b.do(chromedp.Focus(chromedp.CSS(selector)), chromedp.KeyEvent(keys))
}

// unfold opens the table of a canvas.
func (b tab) unfold(id string) {
	b.Helper()
	b.click("#" + id + " summary")
	b.await(`!!document.querySelector("#` + id + ` table")`)
}

// point scrolls to an element, and returns where a spot in it lies in the window.
func (b tab) point(selector string, x, y float64) (float64, float64) {
	b.Helper()
	corner := must(chromedp.Run(b.ctx, chromedp.Evaluate[[]float64](fmt.Sprintf(
		`(e => { e.scrollIntoView({block: "center"}); const r = e.getBoundingClientRect(); return [r.x, r.y] })(document.querySelector(%q))`, selector))))(b)
	return corner[0] + x, corner[1] + y
}

// changes checks that an action changes the value of an expression.
func (b tab) changes(expression, what string, action func()) {
	b.Helper()
	before := b.eval(expression)
	if action(); b.eval(expression) == before {
		b.Errorf("%s leaves %s as it was", what, expression)
	}
}
