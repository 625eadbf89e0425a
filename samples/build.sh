# Sourced by the launchers: finds Java, and builds what is missing or older than the sources.
root=$(cd "$here/.." && pwd)
java=${JAVA_HOME:+$JAVA_HOME/bin/}java

if ! command -v "$java" >/dev/null; then
  echo "amr: Java is not installed; a JDK, 17 or later, is needed" >&2
  exit 1
fi

is_stale() {
  [ ! -f "$1" ] || [ -n "$(cd "$root" && find . \( -name target -o -name test -o -name '.?*' \) -prune \
    -o \( -name pom.xml -o -path '*/src/main/*' \) -newer "$1" -print | head -n 1)" ]
}

# build MODULE: the stamp is written last, so a build that was cut short is done again.
build() {
  stamp=$root/$1/target/built
  is_stale "$stamp" || return 0
  maven=$(command -v mvn || echo "$root/mvnw")
  (
    # Launchers that start together take turns.
    if command -v flock >/dev/null; then flock 9; fi
    is_stale "$stamp" || exit 0
    echo "amr: building $1" >&2
    cd "$root" && "$maven" -B -q -P'!lint' -Damr.quick -Dmaven.test.skip -pl "$1" -am package >&2 </dev/null && touch "$stamp"
  ) 9<"$root/pom.xml" || exit 1
}
