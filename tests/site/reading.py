"""Reading a page as a visitor does: its words, its tables and its plots."""

import html
import json
import re


def words(markup):
    """The text of some HTML, without its plots."""
    text = re.sub(r"(?s)<script.*?</script>|<[^>]+>", " ", markup)
    return " ".join(html.unescape(text).split())


def sections(page):
    """The HTML of each section, by its anchor."""
    return dict(re.findall(r'(?s)<section id="([^"]+)">(.*?)</section>', page))


def tables(markup):
    """Each table's rows, as the text of their cells by header."""
    found = []
    for table in re.findall(r"(?s)<table.*?</table>", markup):
        headers, *rows = (
            list(map(words, re.findall(r"(?s)<t[hd]\b[^>]*>(.*?)</t[hd]>", row)))
            for row in re.findall(r"(?s)<tr>.*?</tr>", table)
        )
        found.append([dict(zip(headers, row, strict=True)) for row in rows])
    return found


def specs(page):
    """What Plotly is given for each plot, by its name."""
    plots = re.findall(r'data-name="([^"]+)".*?application/json">(.*?)</script>', page, re.DOTALL)
    return {name: json.loads(text) for name, text in plots}
