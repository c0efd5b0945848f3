// Hosts open the user's files but may not import `db/`, so they get its checks from here.
export {
  belongsToDatabase,
  refuseLiveFile,
  refuseToOverwriteDatabase,
} from '../../db/database-files.ts';
