#!/usr/bin/env bash
# Remakes screenshots/ from the real window.
# Needs: apt-get install xvfb xdotool imagemagick libgl1-mesa-dri libxkbcommon-x11-0 libxcursor1 libxi6
set -euo pipefail
cd "$(dirname "$0")/.."
[[ -v SCREEN_READY ]] || SCREEN_READY=1 exec xvfb-run -a -s "-screen 0 1280x820x24" "$0"
[[ -v TILLROLL ]] || { cargo build --release; TILLROLL=target/release/tillroll; }
scratch=$(mktemp -d)
trap 'kill "${app-}" 2>/dev/null || true; wait; rm -rf "$scratch"' EXIT

# A theme, then tillroll's own arguments.
start() {
  [[ ! -v app ]] || { kill "$app"; wait "$app" || true; }
  rm -rf "$scratch/state" && mkdir "$scratch/state"
  echo "{\"version\": 1, \"content\": {\"look\": \"$1\"}}" >"$scratch/state/.window.json"
  "$TILLROLL" --state "$scratch/state" --tcp 127.0.0.1:9100 --pty /tmp/receipts "${@:2}" &
  app=$!
  timeout 30 xdotool search --sync --onlyvisible --name '^tillroll$' windowmove 0 0
  sleep 2
}
click() { xdotool mousemove "$1" "$2" sleep 0.3 click 1 sleep 0.5; }
send() { printf '%b' "$1" >/dev/tcp/127.0.0.1/9100; }
shoot() { xdotool mousemove 640 20 sleep 1.5; import -window root "PNG24:screenshots/$1.png"; }

start dark
click 270 20
sleep 1
shoot main

start light --timing instant
send '\x1b@\x1ba\x01\x1b!\x38CORNER CAFE\n\x1b!\x00Café crème 3.40\nTotal\x1ba\x02 3.40\n\n\x1dh\x50\x1dH\x02\x1dkC\x0d4006381333930\n\x1dr\x01\x1dVB\x20'
sleep 1
click 790 530
shoot inspector

start light --timing instant --model citizen-ppu231
click 1000 20
click 997 145
click 1208 457
shoot switches

start dark --timing instant --model sanei-bl112ps
for text in 領収書 "抹茶ラテ　　　　　　　　　４８０円" "鮭おにぎり　　　　　　　　２２０円" "合計　　　　　　　　　　　７００円" 毎度ありがとうございます; do
  printf '\x1ba\x01\x1cC\x01\x1d!%b%s\n\n' "$([[ $text == 領収書 ]] && echo '\x33' || echo '\x11')" "$(iconv -t SHIFT_JIS <<<"$text")"
done >/dev/tcp/127.0.0.1/9100
sleep 1
click 930 20
shoot kanji

start light --model microcom-814m --customer ignore
send '\x1bc9\x03\x1ba\x01\x1d!\x22CAR PARK\n\x1d!\x00Entry 09:41\n\n\x1dk\x0bMA,ticket 0042\x00\x1bd\x18\x1dV\x00'
for frame in $(seq -w 70); do
  import -window root -crop 300x330+0+42 +repage "$scratch/frame-$frame.miff" &
  sleep 0.1
done
sleep 2
convert -delay 10 "$scratch"/frame-*.miff -layers optimize screenshots/presenter.gif
