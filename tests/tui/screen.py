"""The display under Textual's pilot, read as the terminal would be sent it."""

from contextlib import asynccontextmanager

from tests.support import eventually
from wheelhouse.tui.app import Display


class Screen:
    def __init__(self, app, pilot):
        self.app, self.pilot = app, pilot

    def segments(self):
        return [segment for strip in self.app.screen._compositor.render_strips() for segment in strip]

    def lines(self):
        return [strip.text for strip in self.app.screen._compositor.render_strips()]

    def __contains__(self, text):
        return any(text in line for line in self.lines())

    def region(self, name):
        area = self.app.panels[name].region
        return "\n".join(line[area.x : area.right] for line in self.lines()[area.y : area.bottom])

    async def shows(self, text):
        await eventually(lambda: text in self, lambda: "\n".join(self.lines()), pause=0.1)

    async def press(self, *keys):
        await self.pilot.press(*keys)

    async def touch(self, text):
        await self.shows(text)
        y, line = next((y, line) for y, line in enumerate(self.lines()) if text in line)
        await self.pilot.click(offset=(line.index(text) + len(text) // 2, y))


@asynccontextmanager
async def display(folder, size=(128, 40), **options):
    app = Display(folder, **options)
    async with app.run_test(size=size) as pilot:
        await eventually(lambda: app.view.connected)
        await pilot.pause()
        yield Screen(app, pilot)
