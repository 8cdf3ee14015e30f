/** `name` and `version` are a `DriveFile`'s. */
export interface FoundFile {
  id: string;
  name: string;
  version: string;
}

/** What following a folder takes. Failures are `ProblemError`s. */
export interface DriveFolders {
  /** Documents, presentations and workbooks, also those in subfolders and behind shortcuts. */
  templatesIn(folderId: string): Promise<{ name: string; files: FoundFile[] }>;
  /** Drive does not say whether a `lost` file was deleted or is no longer shared. */
  locate(fileId: string): Promise<FoundFile | "trashed" | "lost">;
}
