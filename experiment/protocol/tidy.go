package protocol

import (
	"regexp"
	"strings"
)

var (
	// A word processor puts these in as one types.
	typography = strings.NewReplacer("\u00a0", " ", "\u202f", " ", "\u3000", " ", "\u200b", "", "\ufeff", "", "−", "-", "–", "-")
	// verbatim matches what must stay as it is: a string or a comment.
	verbatim     = regexp.MustCompile(`"(?:[^"\\]|\\.)*"|'[^']*'|[“„][^”“]*[”“]|‘[^’]*’|#.*`)
	decimalComma = regexp.MustCompile(`(\d),(\d)`)
	// Two numbers that are separated by a semicolon, or by a comma and a space, leave other commas for decimals.
	commaPair = regexp.MustCompile(`=\s*\[\s*-?\d+(,\d+)?\s*(;|, )\s*-?\d+(,\d+)?\s*\]`)
	// With three digits after it, a comma might separate thousands, unless the number starts with zero.
	commaValue = regexp.MustCompile(`=\s*-?(0,\d+|\d+,(\d\d?|\d{4,}))\s*;?\s*$`)
	truth      = regexp.MustCompile(`(?i)=\s*(true|false)\s*;?\s*$`)
)

// tidy turns what people type into TOML where that can be meant in only one way: a title above
// the settings, curly quotes, decimal commas, semicolons and TRUE. Lines keep their numbers.
func tidy(text string) string {
	if strings.Contains(text, `"""`) || strings.Contains(text, "'''") {
		return text // in a string of several lines, anything may stand
	}
	lines := strings.Split(text, "\n")
	started := false
	for i, line := range lines {
		content := strings.TrimSpace(typography.Replace(line))
		started = started || content != "" && content[0] != '#' && !isTitle(content)
		if strings.HasPrefix(content, "```") || !started && content != "" && content[0] != '#' {
			lines[i] = "# " + line
		} else {
			lines[i] = tidyLine(line)
		}
	}
	return strings.Join(lines, "\n")
}

// isTitle never takes a setting that lacks its equals sign for a title.
func isTitle(line string) bool {
	first, _, _ := strings.Cut(strings.NewReplacer(":", " ", "\t", " ").Replace(strings.ToLower(line)), " ")
	return !strings.Contains(line, "=") && line[0] != '[' && !isKey(first)
}

func tidyLine(line string) string {
	var tidied strings.Builder
	from := 0
	for _, span := range verbatim.FindAllStringIndex(line, -1) {
		tidied.WriteString(tidyBare(line[from:span[0]], line[span[0]] == '#'))
		tidied.WriteString(straighten(line[span[0]:span[1]]))
		from = span[1]
	}
	return tidied.String() + tidyBare(line[from:], true)
}

// tidyBare mends a stretch outside strings and comments.
func tidyBare(bare string, endsLine bool) string {
	bare = typography.Replace(bare)
	if commaPair.MatchString(bare) || commaValue.MatchString(bare) {
		bare = decimalComma.ReplaceAllString(bare, "$1.$2")
	}
	bare = truth.ReplaceAllStringFunc(bare, strings.ToLower)
	if trimmed := strings.TrimRight(bare, " \t"); endsLine && strings.HasSuffix(trimmed, ";") {
		bare = strings.TrimRight(trimmed, ";") + bare[len(trimmed):]
	}
	return strings.ReplaceAll(bare, ";", ",")
}

func straighten(quoted string) string {
	if quoted[0] < 0x80 {
		return quoted
	}
	letters := []rune(quoted)
	return `"` + strings.NewReplacer(`\`, `\\`, `"`, `\"`).Replace(string(letters[1:len(letters)-1])) + `"`
}
