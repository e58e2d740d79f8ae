// What main.bicep creates and wms.bicep uses. The token makes the names unique to one deployment.
@export()
func namesFor(token string) object => {
  dataAccount: 'wms${token}'
  topic: 'wms-${token}-uploads'
  environment: 'wms-${token}'
  registry: 'wms${token}'
  monitor: 'wms-${token}'
  maps: { name: 'wms-${token}', hostAccount: 'wms${token}maps' }
  ingest: { name: 'wms-${token}-ingest', hostAccount: 'wms${token}ingest' }
}

@export()
var containers = { uploads: 'uploads', published: 'published' }

// The Functions host moves a message that keeps failing to the queue with this suffix.
@export()
var queues = { events: 'upload-events', poison: 'upload-events-poison' }
