import { mailQuota, myAccount } from "./account.ts";
import { decideEntries, retryEntry, retryFailed } from "./acting.ts";
import { forecastRemake, remakeEntries, resendEntry, savedMails, sendSavedMails } from "./again.ts";
import { entryAnswers } from "./answers.ts";
import { logChart } from "./chart.ts";
import { draftFile, earlierFile, entryFile, selectionPdf } from "./files.ts";
import { entryMail, mailFile } from "./mail.ts";
import { mailSetup, setUpMail, signInToGoogle } from "./mail-setup.ts";
import { logCsv, logEntry, logPage, logWorkflows } from "./reading.ts";

export const LOG_OPERATIONS = {
  ...{ logPage, logEntry, entryAnswers, logWorkflows, logChart, logCsv },
  ...{ entryMail, mailFile },
  ...{ entryFile, earlierFile, draftFile, selectionPdf },
  ...{ retryEntry, retryFailed, decideEntries },
  ...{ resendEntry, forecastRemake, remakeEntries, savedMails, sendSavedMails },
  ...{ mailSetup, setUpMail, signInToGoogle },
  ...{ myAccount, mailQuota },
};
