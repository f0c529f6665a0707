package casefile

import "testing"

func TestReplaceFolder(t *testing.T) {
	const folder = `C:\work\my maps`
	for text, want := range map[string]string{
		`C:\work\my maps\old data\a.ttl:3:1: a \ is wrong`: `../old data/a.ttl:3:1: a \ is wrong`,
		`the folder C:\work\my maps does not exist`:        `the folder .. does not exist`,
		`did you mean C:\work\my maps\b.ttl?`:              `did you mean ../b.ttl?`,
		`C:\work\my maps2\a.ttl`:                           `C:\work\my maps2\a.ttl`,
		`xC:\work\my maps\a.ttl`:                           `xC:\work\my maps\a.ttl`,
	} {
		if got := replaceFolder(text, folder, "../", '\\'); got != want {
			t.Errorf("%s became %s, want %s", text, got, want)
		}
	}
}
