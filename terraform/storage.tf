# files/ holds templates and must stay. The sweep deletes records/ and work/ with their log entries.
resource "google_storage_bucket" "work" {
  project                     = var.project_id
  name                        = "${var.project_id}-paperline-work"
  location                    = var.region
  uniform_bucket_level_access = true
  public_access_prevention    = "enforced"
  deletion_policy             = var.deletion_protection ? "PREVENT" : "DELETE"
  force_destroy               = !var.deletion_protection

  # By default, what `erase` deletes could be restored for a week.
  soft_delete_policy {
    retention_duration_seconds = 0
  }

  lifecycle_rule {
    condition {
      matches_prefix = ["blanks/", "mirrors/"]
      age            = 30
    }
    action {
      type = "Delete"
    }
  }

  # The API's downloads are refused after 24 hours, whenever this deletes them. The console keeps its answers for repeats.
  lifecycle_rule {
    condition {
      matches_prefix = ["downloads/", "actions/"]
      age            = 1
    }
    action {
      type = "Delete"
    }
  }

  # What a crash leaves of the pictures that were lent to Google's editors.
  lifecycle_rule {
    condition {
      matches_prefix = ["pictures/"]
      age            = 1
    }
    action {
      type = "Delete"
    }
  }

  # Saving a workflow in the console copies its uploads to files/, and a thumbnail is made again when it is needed.
  lifecycle_rule {
    condition {
      matches_prefix = ["uploads/", "thumbnails/"]
      age            = 7
    }
    action {
      type = "Delete"
    }
  }

  depends_on = [time_sleep.apis]
}

locals {
  # A class bills a least number of days, so a document moves there only if it will stay that long.
  colder_classes = [
    for class in [
      { name = "NEARLINE", age = 30, least_days = 30, from = ["STANDARD"] },
      { name = "COLDLINE", age = 365, least_days = 90, from = ["STANDARD", "NEARLINE"] },
    ] : class if var.documents_retention_days == null ? true : var.documents_retention_days >= class.age + class.least_days
  ]
}

resource "google_storage_bucket" "documents" {
  project                     = var.project_id
  name                        = "${var.project_id}-paperline-documents"
  location                    = var.region
  uniform_bucket_level_access = true
  public_access_prevention    = "enforced"
  deletion_policy             = var.deletion_protection ? "PREVENT" : "DELETE"
  force_destroy               = !var.deletion_protection

  # By default, what `erase` deletes could be restored for a week.
  soft_delete_policy {
    retention_duration_seconds = 0
  }

  dynamic "lifecycle_rule" {
    for_each = local.colder_classes

    content {
      condition {
        age                   = lifecycle_rule.value.age
        matches_storage_class = lifecycle_rule.value.from
      }
      action {
        type          = "SetStorageClass"
        storage_class = lifecycle_rule.value.name
      }
    }
  }

  dynamic "lifecycle_rule" {
    for_each = var.documents_retention_days[*]

    content {
      condition {
        age = lifecycle_rule.value
      }
      action {
        type = "Delete"
      }
    }
  }

  depends_on = [time_sleep.apis]
}
