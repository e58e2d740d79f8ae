var builtIn = {
  AcrPull: '7f951dda-4ed3-4680-a7ca-43fe172d538d'
  MonitoringMetricsPublisher: '3913510d-42f4-4e42-8a64-420c390055eb'
  BlobReader: '2a2b9908-6ea1-4ae2-8e65-a410df84e7d1'
  BlobContributor: 'ba92f5b4-2d11-453d-a403-e96b0029c9fe'
  BlobOwner: 'b7e6dc6d-f1e8-4753-8033-0f276bb0955b'
  QueueReader: '19e7f393-937e-4f77-808e-94535e297925'
  QueueSender: 'c6a89b2d-59bc-44d0-9896-0f6e12d7b80a'
  QueueContributor: '974c5e8b-45b9-4653-ba55-5f855dd0fb88'
  TableContributor: '0a9a7e1f-b9d0-4cc4-a60d-0319b160aaa3'
}

@export()
func roleId(name string) string => subscriptionResourceId('Microsoft.Authorization/roleDefinitions', builtIn[name])
