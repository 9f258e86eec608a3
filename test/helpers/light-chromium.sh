#!/bin/sh
# Starts $CHROMIUM without the processes that it prepares for each window: the address bar's pop-ups and a spare
# renderer. No page needs them, and they take half of its processor time. Chromium ignores names that it does not know.
unused=WebUIOmniboxPopup,WebUIOmniboxAimPopup,WebUIOmniboxFullPopup,InitialWebUI,WebUIReloadButton,PreloadTopChromeWebUI
unused=$unused,SpareRendererForSitePerProcess

# Only the last such switch counts, so the names are added to Playwright's.
for argument; do
	shift
	case $argument in --disable-features=*) argument=$argument,$unused ;; esac
	set -- "$@" "$argument"
done
exec "$CHROMIUM" "$@"
