# test/terraform/parity.test.ts reads the state that each of these runs leaves.

mock_provider "google" {
  source = "./tests/mocks"
}

mock_provider "time" {}

variables {
  project_id = "demo-paperline"
  region     = "europe-west1"
  source_dir = "./tests/source"
}

run "defaults" {
  state_key = "defaults"

  assert {
    condition = alltrue([
      for bucket in [google_storage_bucket.work, google_storage_bucket.documents, google_storage_bucket.source] :
      bucket.uniform_bucket_level_access && bucket.public_access_prevention == "enforced"
    ])
    error_message = "Every bucket is private."
  }

  assert {
    condition = alltrue([
      for bucket in [google_storage_bucket.work, google_storage_bucket.documents] :
      bucket.deletion_policy == "PREVENT" && !bucket.force_destroy
    ])
    error_message = "The buckets with data are protected."
  }

  assert {
    condition     = google_firestore_database.this[0].deletion_policy == "PREVENT" && google_firestore_database.this[0].delete_protection_state == "DELETE_PROTECTION_ENABLED"
    error_message = "The database is protected."
  }

  assert {
    condition     = flatten([for rule in google_storage_bucket.work.lifecycle_rule : coalesce(one(rule.condition).matches_prefix, ["everything"])]) == ["blanks/", "mirrors/", "downloads/", "actions/", "pictures/", "uploads/", "thumbnails/"]
    error_message = "Of the work bucket, only blanks, mirrors, downloads, lent pictures and uploads expire."
  }

  assert {
    condition     = [for rule in google_storage_bucket.documents.lifecycle_rule : one(rule.action).type] == ["SetStorageClass", "SetStorageClass"]
    error_message = "Documents get cheaper, and are kept."
  }

  assert {
    condition     = length(google_cloud_run_v2_service.console) == 0 && output.console_url == null
    error_message = "Without users, there is no console."
  }

  assert {
    condition     = length(google_workload_identity_service_agent.iap) == 0
    error_message = "Without a console, nothing can fail for IAP's service agent."
  }

  assert {
    condition     = length(module.first_function.functions) == 1
    error_message = "One function is made before the others."
  }

  assert {
    condition     = alltrue([for batch in [google_service_account.first, google_service_account.second, google_service_account.this] : length(batch) <= 5]) && time_sleep.first_accounts.create_duration == "60s" && time_sleep.second_accounts.create_duration == "60s"
    error_message = "At most five accounts are made in a minute."
  }

  assert {
    condition     = length(google_firebaserules_release.this) == 0
    error_message = "A new database may come with its release of rules, so none is made."
  }

  assert {
    condition     = length(google_firestore_field.this) <= 35 && alltrue([for index in google_firestore_index.this : index.timeouts.create == "60m"])
    error_message = "Exemptions are few, and an index may take an hour."
  }

  assert {
    condition = alltrue([
      for bucket in [google_storage_bucket.work, google_storage_bucket.documents] :
      one(bucket.soft_delete_policy).retention_duration_seconds == 0 && !anytrue(bucket.versioning[*].enabled)
    ])
    error_message = "What is erased from a bucket cannot be restored."
  }

  assert {
    condition     = length(google_cloud_run_v2_service.gotenberg) == 0
    error_message = "Gotenberg is off."
  }

  assert {
    condition     = !contains(keys(local.deployed), "api") && output.api_url == null && local.environments.route.PAPERLINE_PLANS == ""
    error_message = "The API and plans are off."
  }
}

run "everything" {
  state_key = "everything"

  variables {
    admins                   = ["user:ada@example.org", "group:it@example.org"]
    alert_emails             = ["it@example.org", "office@example.org"]
    allow_private_urls       = true
    api                      = true
    console_users            = ["domain:example.org"]
    documents_retention_days = 90
    firestore_location       = "eur3"
    google_quota_scale       = 3
    gotenberg                = true
    plans                    = true
    plans_time_zone          = "Europe/Madrid"
    smtp_secret              = "paperline-smtp"
    stripe_secret            = "paperline-stripe"
    recipient_domains        = ["example.org", "example.com"]
    upgrade_url              = "https://example.org/upgrade"
    vpc_connector            = "intranet"
    workflows = {
      tickets = {
        owner      = "office@example.org"
        definition = "name: Entrées \"<2027>\"\ndocuments:\n  - template: TEMPLATE_ID\n    fileName: \"{{Full Name}}\"\n"
      }
      "2027-invoices" = {
        owner      = "billing@example.org"
        definition = "{\n\t\"documents\": [{ \"template\": \"TEMPLATE_ID\" }]\n}"
      }
    }
  }

  assert {
    condition     = [for rule in google_storage_bucket.documents.lifecycle_rule : "${one(rule.action).type} ${one(rule.condition).age}"] == ["SetStorageClass 30", "Delete 90"]
    error_message = "Documents are deleted on time, and move to no class that would bill longer."
  }

  assert {
    condition = alltrue([
      for policy in concat(values(google_monitoring_alert_policy.logged), [google_monitoring_alert_policy.dead_letters, google_monitoring_alert_policy.silent_sweep]) :
      length(policy.notification_channels) == 2 && strcontains(policy.documentation[0].content, "`")
    ])
    error_message = "Every alert goes to every address, and names something to run."
  }

  assert {
    condition = length(setsubtract(
      ["API_DISABLE_DOWNLOAD_FROM", "CHROMIUM_DISABLE_ROUTES", "LIBREOFFICE_DENY_PRIVATE_IPS", "LIBREOFFICE_DENY_PUBLIC_IPS", "WEBHOOK_DISABLE"],
      [for env in google_cloud_run_v2_service.gotenberg["gotenberg"].template[0].containers[0].env : env.name if env.value == "true"],
    )) == 0
    error_message = "Gotenberg fetches nothing."
  }

  assert {
    condition     = can(regex(":8\\.[0-9]+\\.[0-9]+-", google_cloud_run_v2_service.gotenberg["gotenberg"].template[0].containers[0].image))
    error_message = "Gotenberg's version is pinned."
  }

  assert {
    condition     = one([for env in google_cloud_run_v2_service.gotenberg["gotenberg"].template[0].containers[0].env : tonumber(env.value) if env.name == "LIBREOFFICE_RESTART_AFTER"]) >= 100
    error_message = "LibreOffice seldom restarts."
  }

  assert {
    condition     = local.deployed[trimprefix(data.google_cloud_run_v2_service.built[0].name, "paperline-")].service_config[0].available_memory == google_cloud_run_v2_service.console[0].template[0].containers[0].resources[0].limits.memory
    error_message = "The console's image was built for as much memory as the console has."
  }

  assert {
    condition     = toset([for name, function in local.function_inputs : name if function.invoker == "allUsers"]) == toset(["api", "sheet-hook"])
    error_message = "Only the API and the hook face the internet."
  }

  assert {
    condition = length(setintersection([local.members.api, local.members["sheet-hook"]], [
      for grant in concat(values(google_project_iam_member.store), values(google_service_account_iam_member.signing), values(google_storage_bucket_iam_member.objects)) : grant.member
    ])) == 0
    error_message = "What faces the internet has no role on Firestore, the signer or a whole bucket."
  }

  assert {
    condition = { for grant in google_storage_bucket_iam_member.folders : grant.role => one(grant.condition).expression } == {
      "roles/storage.objectCreator" = "resource.name.startsWith(\"projects/_/buckets/demo-paperline-paperline-work/objects/downloads/\")"
      "roles/storage.objectViewer"  = "resource.name.startsWith(\"projects/_/buckets/demo-paperline-paperline-work/objects/downloads/\") || resource.name.startsWith(\"projects/_/buckets/demo-paperline-paperline-work/objects/files/\")"
    }
    error_message = "The API adds only downloads, and reads only those and templates."
  }

  assert {
    condition     = length(google_service_account.this) <= 10
    error_message = "With every option on, the provider's two minutes of retries see the last batch of accounts through."
  }

  assert {
    condition     = google_firestore_database.this[0].location_id == "eur3"
    error_message = "The database is where it was asked for."
  }

  assert {
    condition     = output.api_url == "https://paperline-api-123456789012.europe-west1.run.app" && output.stripe_webhook_url == "${output.api_url}/v1/stripe/webhook"
    error_message = "The API's address has no path, so that a client changes only its host."
  }
}

run "restricted" {
  state_key = "restricted"

  variables {
    create_database     = false
    deletion_protection = false
    forms_notifications = false
    sheet_hook          = false
  }

  assert {
    condition     = length(google_firestore_database.this) == 0 && google_firestore_document.settings.database == "(default)"
    error_message = "The database that exists is used."
  }

  assert {
    condition     = length(google_firebaserules_release.this) == 1
    error_message = "A database that was there before is closed to browsers and apps."
  }

  assert {
    condition     = google_storage_bucket.documents.deletion_policy == "DELETE" && google_storage_bucket.documents.force_destroy
    error_message = "Without protection, a full bucket can be removed."
  }

  assert {
    condition     = local.environments["forms-intake"].PAPERLINE_FORMS_WATCH == "off"
    error_message = "No watch is asked for where Forms may not publish."
  }
}
