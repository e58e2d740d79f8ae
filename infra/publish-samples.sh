#!/bin/sh
# The last step of `azd up`: fills an empty uploads container from samples/, waits for the layers and
# prints the addresses. azd gives it the outputs of main.bicep as variables.
set -eu
cd "$(dirname "$0")/../samples"

# Each wait is 90 polls: a new role can take ten minutes to apply.
pause=${WMS_POLL_SECONDS:-10}
wait_until() {
  polls=0
  until "$@"; do
    polls=$((polls + 1))
    [ "$polls" -lt 90 ] || return 1
    sleep "$pause"
  done
}

fail() {
  echo "$1 See 'Troubleshooting' in docs/azure.md." >&2
  exit 1
}

sign_in() {
  token=$(azd auth token --scope https://storage.azure.com/.default --output json | sed -n 's/.*"token": *"\([^"]*\)".*/\1/p')
  [ -n "$token" ] || fail "azd gave no token for Azure Storage. Run 'azd auth login'."
}

# The token goes by standard input, where other users of the machine cannot see it.
storage() {
  printf 'Authorization: Bearer %s\n' "$token" |
    curl --silent --fail --globoff --max-time 120 --header @- --header 'x-ms-version: 2023-11-03' "$@"
}

list_uploads() {
  listing=$(storage "$WMS_STORAGE_URL/uploads?restype=container&comp=list&maxresults=1")
}

upload() {
  storage --header 'x-ms-blob-type: BlockBlob' --upload-file "$1" "$WMS_STORAGE_URL/uploads/$1"
}

queue_is_empty() {
  storage --head "$WMS_QUEUE_URL/upload-events?comp=metadata" | grep -qi '^x-ms-approximate-messages-count: 0'
}

# At the app itself, as Front Door can take a quarter of an hour to answer for a new name.
capabilities_have() {
  curl --silent --fail --max-time 120 "$WMS_ORIGIN_URL/wms?SERVICE=WMS&REQUEST=GetCapabilities" | grep -q "$1"
}

samples_are_published() {
  capabilities_have '<Style>' && queue_is_empty
}

publish_samples() {
  sign_in
  wait_until list_uploads || fail "Could not list $WMS_STORAGE_URL/uploads."
  # Samples that the user has deleted from among their own files stay deleted.
  case $listing in *'<Blob>'*) return ;; esac

  echo "Uploading the samples"
  find . -type f | sed 's|^\./||' | sort | while read -r file; do
    wait_until upload "$file" || fail "Could not upload $file."
  done
  echo "Waiting for them to be published, which takes a few minutes from a cold start"
  wait_until samples_are_published ||
    fail "The samples are uploaded but not published. If $WMS_INGEST_APP has no replica, it has no scale rule for the queue."
}

[ "${WMS_SAMPLES:-true}" = false ] || publish_samples
wait_until capabilities_have WMS_Capabilities || fail "$WMS_ORIGIN_URL/wms does not answer."

cat <<END

  WMS      $WMS_SITE_URL/wms
  Viewer   $WMS_SITE_URL/
  Uploads  $WMS_STORAGE_URL/uploads

  Publish a file with: ./wms ingest FILE --storage $WMS_STORAGE_URL

END
