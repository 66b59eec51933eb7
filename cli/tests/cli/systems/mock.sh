#!/bin/sh
# Stands for the launcher of PAKCS or KiCS2, whichever it is named after. It calls the real front
# end as that system does; in place of translating, `:save` copies the file MOCK_PROGRAM.
set -e
self=$(readlink -f "$0")
name=${self##*/}
root=${self%/bin/*}
case $name in
pakcs) version=${MOCK_VERSION:-3.4.1} flags="--acy --flat -D__PAKCS__=304" ;;
kics2) version=${MOCK_VERSION:-3.0.0} flags="--acy --type-annotated-flat --flat -D__KICS2__=300" ;;
esac

front_end() {
    "$root/bin/$name-frontend" $flags --extended --no-verb --no-warn -o ".curry/$name-$version" \
        -i "${CURRYPATH:-.}" -i "$root/lib" "$1"
}

[ -z "$MOCK_LOG" ] || echo "$*" >>"$MOCK_LOG"
while [ $# -gt 0 ]; do
    case $1 in
    --compiler-name) echo "$name" ;;
    --numeric-version) echo "$version" ;;
    :load)
        module=$2
        front_end "$module"
        [ -z "$FCYPP" ] || "$root/bin/pakcs-fcypp" "./$module"
        ;;
    :save)
        printf 'import %s\ngoal = %s\n' "$module" "$2" >Goal.curry
        front_end Goal
        [ -z "$MOCK_COPY" ] || cp -r "$CURRYPATH" "$MOCK_COPY"
        cp "$MOCK_PROGRAM" "$module"
        ;;
    esac
    shift
done
